"""Converts the readers' keyword arguments to the command's flags. The readers themselves check the values."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

Keep: TypeAlias = Mapping[Hashable, Any] | str | Iterable[str]
Along: TypeAlias = Mapping[str, Hashable] | str | Iterable[Hashable]


def for_reader(
    *, wants_map: bool = False, needs_zones: bool = False, gets_zones_later: bool = False, **given: Any
) -> dict[str, Any]:
    """Return the options in the form that the extension module takes. Keywords that are None are left out."""
    flags = [flag for name, value in given.items() if value is not None for flag in _flags(name, value)]
    return {"flags": flags, "wants_map": wants_map, "needs_zones": needs_zones, "gets_zones_later": gets_zones_later}


def is_set(keyword: str, value: Any) -> bool:
    """Return a boolean keyword's value. Strings are refused, because one such as "no" would count as true."""
    if value and isinstance(value, str):
        raise TypeError(f"{keyword} is {value!r}; give True or False")
    return bool(value)


def _flags(keyword: str, value: Any) -> Iterator[tuple[str, str | list[str]]]:
    name = keyword.replace("_", "-")
    if name == "directed":
        if value not in (True, False):
            raise ValueError(f"directed is {value!r}; give True or False, or name a column with oneway=")
        yield "directed" if value else "undirected", ""
    elif name in ("unweighted", "no-header"):
        yield from [(name, "")] if is_set(keyword, value) else []
    elif name in ("keep", "drop") and isinstance(value, Mapping):
        for column, kept in value.items():
            cells = [kept] if isinstance(kept, str) or not isinstance(kept, Iterable) else kept
            yield name, [str(column), *("" if cell is None else str(cell) for cell in cells)]
    elif name == "along" and isinstance(value, Mapping):
        yield from ((name, f"{quantity}={formula}") for quantity, formula in value.items())
    elif name in ("keep", "drop", "along") and not isinstance(value, str):
        yield from ((name, str(each)) for each in value)
    elif name in ("columns", "levels") and not isinstance(value, str):
        yield name, list(map(str, value))
    else:
        yield name, str(value)
