"""Checks the arguments of a query other than its sources and targets."""

import operator
import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._ids import Ids, id_array
from ._question import Question


def radius(within: float | None) -> float:
    """Check a radius and return it, or infinity if it is None."""
    if within is None:
        return np.inf
    if not within >= 0:
        raise ValueError(f"the radius {within} is no distance; give one of 0 or more")
    return within


def count(k: int) -> int:
    """Check the number of nearest targets, and cap it at `sys.maxsize`."""
    if operator.index(k) < 1:
        raise ValueError(f"k must be 1 or more, and is {k}")
    return min(operator.index(k), sys.maxsize)


def by_row(ids: Ids, mass: Any, targets: Any) -> Any:
    """Index `mass` by the targets' ids if it comes from the same frame as they do. Otherwise return it as is."""
    index: Any = getattr(mass, "index", None)
    if not hasattr(index, "equals") or not index.equals(getattr(targets, "index", None)):
        return mass
    if list(index) != list(targets) and ids.has_all(index):
        cause = "mass has the targets' index, so each amount was given to the target in its row"
        warnings.warn(f"{cause}; pass mass.to_numpy() to confirm that, or mass.to_dict() to match by id", stacklevel=3)
    return mass.set_axis(list(targets))


def masses(ids: Ids, mass: Any, question: Question) -> NDArray[np.float64]:
    """The mass of each target, from a mapping or a Series of amounts by id, or from one amount for each target."""
    targets, is_labelled = question.columns, hasattr(mass, "items")
    amounts = np.asarray(list(mass.values()) if is_labelled and callable(mass.values) else mass, dtype=np.float64)
    if amounts.ndim != 1 or not (is_labelled or amounts.size == targets.labels.size):
        raise ValueError(f"mass has the shape {amounts.shape}; give amounts by id, or one for each of the targets")
    if (is_invalid := ~np.isfinite(amounts)).any():
        place, labels = is_invalid.argmax(), id_array(mass.keys()) if is_labelled else targets.labels
        raise ValueError(f"the mass of {labels.item(place)!r} is {amounts[place]}; give finite amounts")
    if not is_labelled:
        return amounts
    if not targets.are_points:
        return question.native.masses(np.bincount(ids.vertices(mass.keys()), amounts, ids.array.size).astype(float))
    if len(set(targets.labels.tolist())) < targets.labels.size:
        raise ValueError("some points share a label, so give mass as an array with an amount for each")
    try:
        return np.bincount(Ids(targets.labels).vertices(mass.keys()), amounts, targets.labels.size).astype(float)
    except KeyError as error:
        raise KeyError(error.args[0].replace("the network has no vertex", "the points' index has no label")) from None
