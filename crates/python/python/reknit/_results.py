"""The tables that queries return. Each can be passed straight to `pandas.DataFrame`."""

from typing import Any, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray


class Summary(TypedDict):
    """Columns with one row for each source. The statistics cover the other targets that the source can reach."""

    vertex: NDArray[Any]
    reachable: NDArray[np.int64]
    total: NDArray[np.float64]
    eccentricity: NDArray[np.float64]
    mass: NotRequired[NDArray[np.float64]]


Pairs = TypedDict("Pairs", {"from": NDArray[Any], "to": NDArray[Any], "distance": NDArray[np.float64]})
Pairs.__doc__ = "Columns with a row for each pair. Each quantity of `along` adds one."
