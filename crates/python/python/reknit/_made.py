"""A network as each way of making one hands it over."""

from dataclasses import dataclass, field
from typing import Self, TypeAlias

from . import _native
from ._ids import Ids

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

    @classmethod
    def of(cls, loaded: "_native._Loaded", ids: Ids) -> Self:
        return cls(loaded["solver"], ids, loaded["map_notes"], loaded["map_error"], loaded["measure"])
