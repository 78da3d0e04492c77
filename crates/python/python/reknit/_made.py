"""The intermediate result that every constructor of `Network` produces."""

from dataclasses import dataclass, field
from typing import Self, TypeAlias

from . import _native
from ._ids import Ids
from ._link_table import LinkTable

# The weight's unit and the traveller, where they are known.
Measure: TypeAlias = tuple[str | None, str | None]


@dataclass
class Made:
    """A network that has been built but not yet contracted.

    Notes about the map, and the error that explains a missing map, are held back until the map is needed.
    """

    solver: _native.Network
    ids: Ids
    map_notes: list[str] = field(default_factory=list)
    map_error: Exception | None = None
    measure: Measure = (None, None)
    table: LinkTable = field(default_factory=LinkTable)
    # Whether the extension module knows the ids too, and not only their positions.
    has_native_ids: bool = False

    @classmethod
    def of(cls, loaded: "_native._Loaded", ids: Ids) -> Self:
        return cls(loaded["solver"], ids, loaded["map_notes"], loaded["map_error"], loaded["measure"])

    @classmethod
    def under_own_ids(cls, loaded: "_native._Loaded") -> Self:
        """Wrap a network whose ids and cells came from the reader itself."""
        made, attributes = cls.of(loaded, Ids(loaded["ids"])), loaded["attributes"]
        is_tntp = attributes is not None and attributes.is_tntp
        made.table, made.has_native_ids = LinkTable(attributes, is_tntp=is_tntp, zone_ids=loaded["zone_ids"]), True
        return made
