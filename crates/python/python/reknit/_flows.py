"""The tables that loading and assignment answer with. `pandas.DataFrame` takes each as it is."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ids import Ids
from ._question import Side
from ._threads import thread_count

if TYPE_CHECKING:
    from ._network import Network


class Flows(dict[str, NDArray[Any]]):
    """Columns with a row for each direction of each link, as in `Network.links`: "link", "from", "to" and "flow".

    `staying` is the amount of trips that end where they start, and `without_path` that of those without a path. Neither
    is on any link.
    """

    staying: float
    without_path: float
    _account: str

    def __repr__(self) -> str:
        return f"<reknit.{type(self).__name__} with the columns {', '.join(self)}: {self._account}>"


class Equilibrium(Flows):
    """`Flows` in passenger-car equivalents, with each link's congested "time" and each named class's "flow_NAME".

    `gap` is the relative gap of these flows, and `gaps` has that of each of the `iterations`. `converged` says whether
    the gap that was asked for has been reached. `objective` is Beckmann's, with the fixed costs.
    """

    gap: float
    gaps: NDArray[np.float64]
    iterations: int
    converged: bool
    objective: float
    _saturations: NDArray[np.float64]
    _solved: "Solved | None" = None

    def congested(self, class_name: str | None = None) -> "Network":
        """The network whose weights are a class's generalised costs, for its paths and for any other question."""
        return self._whole().congested(class_name)[0]

    def skims(self, class_name: str | None = None, *, threads: int | None = None) -> dict[str, NDArray[np.float64]]:
        """A class's matrices between the zones: "time", with fixed costs also "cost", and each quantity of `along`.

        The rows and columns are those of the trips. If the network has no zones, they are the ids that the trips name,
        in the order of `Network.ids`.
        """
        network, weight = self._whole().congested(class_name)
        sources, targets = (side.labels for side in self._whole().zones())
        skims = network.skims(sources, targets, threads=threads)
        return {weight: skims.pop("distance"), **skims}

    def to_omx(self, path: str | os.PathLike[str], *, threads: int | None = None) -> None:
        """Write the `skims` of every class to an OMX file. The names of a class's matrices end with _NAME."""
        labels = [side.labels_for_a_file() for side in self._whole().zones()]
        self._whole().native.write_omx(os.fsdecode(path), labels, thread_count(threads))

    def _whole(self) -> "Solved":
        if self._solved is None:
            raise ValueError("a pickle keeps only the flows; take the skims or the congested network before pickling")
        return self._solved

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_solved"}


class Solved:
    """The extension module's equilibrium, and what it takes to present its networks under the user's ids."""

    def __init__(
        self,
        native: _native.Equilibrium,
        ids: Ids,
        class_names: list[str | None],
        wrap: "Callable[[_native.Network], Network]",
    ) -> None:
        self.native, self.ids, self.class_names, self.wrap = native, ids, class_names, wrap

    def zones(self) -> list[Side]:
        """The rows and the columns of the skims."""
        return [Side(np.array(it, dtype=np.uint32), self.ids.array, (len(it),)) for it in self.native.zones()]

    def congested(self, class_name: str | None) -> "tuple[Network, str]":
        """A class's network, and the name of its weight. The only class needs no name."""
        is_the_only = class_name is None and len(self.class_names) == 1
        if not is_the_only and class_name not in self.class_names:
            cause = "there are several classes" if class_name is None else f"there is no class {class_name!r}"
            raise KeyError(f"{cause}; give one of {self.class_names}")
        solver, weight = self.native.congested(0 if is_the_only else self.class_names.index(class_name))
        return self.wrap(solver), weight
