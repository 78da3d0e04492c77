"""A network as each way of making one hands it over."""

from dataclasses import dataclass, field
from typing import Self, TypeAlias

from . import _native
from ._ids import Ids
from ._link_table import LinkTable

# The weight's unit and the traveller, where they are known.
Measure: TypeAlias = tuple[str | None, str | None]


@dataclass
class Made:
    """The notes on the map, and the reason why there is none, wait until someone asks for the map."""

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
        """For a network whose ids and cells the reader has found itself."""
        made, attributes = cls.of(loaded, Ids(loaded["ids"])), loaded["attributes"]
        is_tntp = attributes is not None and attributes.is_tntp
        made.table, made.has_native_ids = LinkTable(attributes, is_tntp=is_tntp, zone_ids=loaded["zone_ids"]), True
        return made
