"""Maps the user's ids to vertex numbers."""

import contextlib
import zlib
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, NoReturn, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Vertices: TypeAlias = NDArray[np.uint32]
Selection: TypeAlias = Hashable | Iterable[Hashable]


def id_array(ids: Iterable[Hashable]) -> NDArray[Any]:
    """Return the ids as int64 if they all fit, and else as objects, since numpy would turn 1 into "1" or 1.0."""
    if (dimensions := getattr(ids, "ndim", 1)) != 1:
        raise ValueError(f"ids must have one dimension, and these have {dimensions}")
    dtype = getattr(ids, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind in "iu" and np.can_cast(dtype, np.int64):
        return np.array(ids, dtype=np.int64)
    items: list[Any] = ids.tolist() if hasattr(ids, "tolist") else list(ids)
    if all(kind is int or issubclass(kind, np.integer) for kind in set(map(type, items))):
        with contextlib.suppress(OverflowError):
            return np.fromiter(map(int, items), np.int64, len(items))
    return np.fromiter(items, object, len(items))


def refuse_mask(instead: str) -> NoReturn:
    """Raise the error for a boolean mask. Python treats True as 1, so a mask would select the vertices 0 and 1."""
    raise ValueError(f"True and False name no vertices; to choose by a mask, give {instead}")


class Ids:
    """Distinct ids, in the order of the vertices."""

    def __init__(self, ids: Iterable[Hashable]) -> None:
        self.array = id_array(ids)
        self.array.flags.writeable = False
        # These are found by bisection, which spares a large network a dictionary.
        self._are_ascending_integers = self.array.dtype == np.int64 and bool((self.array[:-1] < self.array[1:]).all())

    @classmethod
    def among(cls, *mentions: NDArray[Any]) -> Self:
        """Collect the distinct ids: in ascending order if they can be compared, and else by first appearance."""
        joined = np.concatenate(mentions)
        if joined.dtype == np.int64:
            joined.sort()
            return cls(np.concatenate([joined[:1], joined[1:][joined[1:] != joined[:-1]]]))
        distinct = list(dict.fromkeys(joined.tolist()))
        for id_ in filter(is_missing, distinct):
            raise ValueError(f"an id is missing ({id_!r}); every edge needs two")
        with contextlib.suppress(TypeError):
            distinct = sorted(distinct)
        return cls(distinct)

    def vertex(self, id_: Hashable) -> int:
        """The vertex of one id."""
        return int(self.vertices([id_])[0])

    def vertices(self, ids: Iterable[Hashable]) -> Vertices:
        """The vertex of each id."""
        wanted = id_array(ids)
        if self._are_ascending_integers and wanted.dtype == np.int64 and self.array.size:
            found = np.searchsorted(self.array[:-1], wanted)
            is_unknown = self.array[found] != wanted
        else:
            if self._is_mask(wanted):
                refuse_mask("network.ids[mask]")
            found = np.array([self._vertex_of.get(id_, -1) for id_ in wanted.tolist()], dtype=np.int64)
            is_unknown = found < 0
        if is_unknown.any():
            raise KeyError(f"the network has no vertex {wanted.item(is_unknown.argmax())!r}")
        return found.astype(np.uint32)

    def select(self, selection: Any) -> Vertices:
        """All vertices for None, an array without dimensions for one id, and a list for several."""
        if selection is None:
            return np.arange(self.array.size, dtype=np.uint32)
        if isinstance(selection, np.ndarray) and selection.ndim == 0:
            selection = selection.item()
        if isinstance(selection, Iterable) and not self._is_one_id(selection):
            return self.vertices(selection)
        return np.array(self.vertex(selection), dtype=np.uint32)

    def has_all(self, ids: Iterable[Hashable]) -> bool:
        """Whether each of these names a vertex."""
        try:
            self.vertices(ids)
        except (KeyError, TypeError, ValueError):
            return False
        return True

    def __contains__(self, id_: object) -> bool:
        return self.has_all([id_])

    def checksum(self) -> int:
        """A CRC-32 of the ids that are integers or strings. Other objects need not look the same in every process."""
        if self.array.dtype == np.int64:
            return zlib.crc32(self.array.astype("<i8").tobytes())
        plain = [str(id_) if type(id_) in (int, str) else "" for id_ in self.array.tolist()]
        return zlib.crc32("\0".join(plain).encode(errors="surrogatepass"))

    def _is_mask(self, wanted: NDArray[Any]) -> bool:
        def has_bool(ids: NDArray[Any]) -> bool:
            return ids.dtype == object and not {bool, np.bool_}.isdisjoint(map(type, ids.tolist()))

        return has_bool(wanted) and not has_bool(self.array)

    def _is_one_id(self, selection: Iterable[Hashable]) -> bool:
        if isinstance(selection, tuple | frozenset):
            return self.array.dtype == object and selection in self._vertex_of
        return isinstance(selection, str | bytes)

    @cached_property
    def _vertex_of(self) -> dict[Hashable, int]:
        return {id_: vertex for vertex, id_ in enumerate(self.array.tolist())}


def is_missing(id_: Hashable) -> bool:
    """Whether a cell is None, NaN or the like."""
    try:
        return id_ is None or bool(id_ != id_)
    except TypeError:
        # pandas.NA refuses to be true or false.
        return True
