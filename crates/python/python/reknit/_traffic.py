"""Converts the arguments of `Network.load` and `Network.assign` for the extension module, and builds their results."""

import operator
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _edges, _native, _trips
from ._flows import Equilibrium, Flows, Solved
from ._options import for_reader
from ._question import Chosen, Side
from ._threads import thread_count

if TYPE_CHECKING:
    from ._network import Network

# A column's name, a formula, a constant, or a value for each row of the network's links.
LinkValues: TypeAlias = str | ArrayLike | None
Classes: TypeAlias = Iterable[Mapping[str, Any]] | str | os.PathLike[str]

CLASS_KEYS = ["name", "trips", "pce", "fixed_cost", "keep", "drop", "allowed"]
LOST_COLUMNS = "a pickle or a copy of a network keeps only the columns that along= names"

Result = TypeVar("Result", bound=Flows)


def load(
    network: "Network", trips: Any, chosen: tuple[Chosen, Chosen], within: float | None, threads: int | None
) -> Flows:
    """Implement `Network.load`."""
    zones, notes = _zones(network, chosen), list[str]()
    table = None if trips is None else _trips.read(zones, trips, notes)
    _warn(notes)
    flows, account = _native.load(zones, table, _arguments.radius(within), thread_count(threads))
    return _result(Flows, network, [("flow", flows)], [(None, account)])


def assign(
    network: "Network",
    given: tuple[Any, Classes | None],
    chosen: tuple[Chosen, Chosen],
    goal: tuple[float, int | None, int | None, Callable[[int, float], object] | None],
    delay: str,
    **link_values: LinkValues,
) -> Equilibrium:
    """Implement `Network.assign`. `given` holds the trips and the classes, one of which must be None."""
    gap, iterations, threads, progress = goal
    if not gap >= 0:
        raise ValueError(f"the gap is {gap}; give one of 0 or more, such as 1e-4")
    if iterations is not None and operator.index(iterations) < 1:
        raise ValueError(f"iterations must be 1 or more, and is {iterations}")
    zones, notes, table = _zones(network, chosen), list[str](), network._table
    classes = [(options, _trips.read(zones, trips, notes)) for options, trips in _classes(*given)]
    links = {name: _link_values(name, values) for name, values in link_values.items()}
    links |= {"table": table.native(network._solver), "is_tntp": table.is_tntp, "delay": delay}
    try:
        assignment = _native.Assignment(zones, links, classes)
    except ValueError as error:
        if table.is_lost and "column" in str(error):
            raise ValueError(f"{error}; {LOST_COLUMNS}") from None
        raise
    _warn([*notes, *assignment.notes])

    found, names = assignment.solve(gap, iterations, thread_count(threads), progress), [it.name for it, _ in classes]
    result = _result(Equilibrium, network, found.columns(), list(zip(names, found.accounts(), strict=True)))
    gaps, result.objective, shortfall, overload = found.outcome()
    result.gap, result.gaps, result.iterations, result.converged = gaps[-1], np.array(gaps), len(gaps), not shortfall
    result._account = f"gap {result.gap:.2e} after {result.iterations} iterations; {result._account}"
    result._saturations, result._solved = found.saturations(), Solved(found, network._ids, names, network._like)
    _warn(filter(None, [overload, shortfall]))
    return result


def _zones(network: "Network", chosen: tuple[Chosen, Chosen]) -> _native.Zones:
    sides = [None if side is None else Side.of(network._ids, side).entries for side in chosen]
    labels = None if network._has_native_ids else list(map(str, network.ids.tolist()))
    return _native.Zones(network._solver, sides, labels, network._table.zone_ids)


def _classes(trips: Any, classes: Classes | None) -> list[tuple[_native.TrafficClass, Any]]:
    """Return each traffic class with its trips, which are not yet parsed."""
    if (trips is None) == (classes is None):
        raise TypeError("give either trips or classes=")
    if classes is None:
        return [(_native.TrafficClass(None, 1, None, for_reader(), None), trips)]
    if isinstance(classes, str | os.PathLike):
        return _native.read_classes(os.fsdecode(classes))
    return [_class(each) for each in classes]


def _class(given: Any) -> tuple[_native.TrafficClass, Any]:
    if not isinstance(given, Mapping) or not {"name", "trips"} <= given.keys() <= set(CLASS_KEYS):
        found = list(given) if isinstance(given, Mapping) else type(given).__name__
        raise ValueError(
            f"a class is a dictionary with a name and trips, and no keys but {CLASS_KEYS}; this is {found}"
        )
    allowed = given.get("allowed")
    if allowed is not None:
        if np.asarray(allowed).dtype != np.bool_:
            raise ValueError("allowed must be True or False for each row of links")
        allowed = _edges.by_row_of_links(allowed, "the values of allowed") != 0
    filters = for_reader(keep=given.get("keep"), drop=given.get("drop"))
    fixed_cost = _link_values("fixed_cost", given.get("fixed_cost"))
    return _native.TrafficClass(str(given["name"]), given.get("pce", 1), fixed_cost, filters, allowed), given["trips"]


def _link_values(keyword: str, values: LinkValues) -> Any:
    if values is None or isinstance(values, str):
        return values
    return (
        str(float(_edges.reals(values)))
        if np.ndim(values) == 0
        else _edges.by_row_of_links(values, f"the values of {keyword}=")
    )


def _result(
    kind: type[Result],
    network: "Network",
    columns: list[tuple[str, NDArray[np.float64]]],
    accounts: "list[tuple[str | None, _native._Account]]",
) -> Result:
    """Build the result from the columns and each class's trip totals, and warn about trips without a path."""
    (numbers, tails, heads), _ = network._solver.links()
    result = kind(
        {"link": numbers.astype(np.int64), "from": network.ids[tails], "to": network.ids[heads]}, **dict(columns)
    )
    prefixes = ["" if name is None else f"class {name!r}: " for name, _ in accounts]
    summaries, notes, staying, without_path = zip(*(account for _, account in accounts), strict=True)
    result.staying, result.without_path = sum(staying), sum(without_path)
    result._account = "; ".join(prefix + summary for prefix, summary in zip(prefixes, summaries, strict=True))
    _warn([prefix + note for prefix, note in zip(prefixes, notes, strict=True) if note], stacklevel=5)
    return result


def _warn(notes: Iterable[str], stacklevel: int = 4) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=stacklevel)
