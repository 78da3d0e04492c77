"""The results of `Network.load` and `Network.assign`. Each can be passed straight to `pandas.DataFrame`."""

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
    """The traffic on each link, as `Network.load` returns it.

    This is a dictionary of the columns "link", "from", "to" and "flow". Like `Network.links`, it has one row for each
    direction of each link. Two attributes count the trips that are not on any link:

    - `staying` is the number of trips that end where they start.
    - `without_path` is the number of trips that have no path.
    """

    staying: float
    without_path: float
    _account: str

    def __repr__(self) -> str:
        return f"<reknit.{type(self).__name__} with the columns {', '.join(self)}: {self._account}>"


class Equilibrium(Flows):
    """The flows at user equilibrium, as `Network.assign` returns them.

    The columns are those of `Flows`, with "flow" in passenger-car equivalents. In addition, "time" is each link's
    congested travel time, and "flow_NAME" is the flow of each named class. These attributes describe the search:

    - `gap` is the relative gap of these flows.
    - `gaps` holds the relative gap of each iteration.
    - `iterations` is the number of iterations that were run.
    - `converged` says whether the requested gap was reached.
    - `objective` is the value of Beckmann's objective function, including the fixed costs.
    """

    gap: float
    gaps: NDArray[np.float64]
    iterations: int
    converged: bool
    objective: float
    _saturations: NDArray[np.float64]
    _solved: "Solved | None" = None

    def congested(self, class_name: str | None = None) -> "Network":
        """Return a `Network` whose weights are the generalised costs of one class at equilibrium.

        Use it to find the paths of that class, or for any other query.

        - `class_name` names the traffic class. You can leave it out if there is only one class.
        """
        return self._whole().congested(class_name)[0]

    def skims(self, class_name: str | None = None, *, threads: int | None = None) -> dict[str, NDArray[np.float64]]:
        """Return a dictionary of one class's zone-to-zone matrices at equilibrium.

        The keys are "time", "cost" if there are fixed costs, and each quantity of `along`. The rows and columns are
        those of the trips. If the network has no zones, they are the ids that occur in the trips, in the order of
        `Network.ids`.

        - `class_name` names the traffic class. You can leave it out if there is only one class.
        - `threads` is the most threads to use. The default is one for each core.
        """
        network, weight = self._whole().congested(class_name)
        sources, targets = (side.labels for side in self._whole().zones())
        skims = network.skims(sources, targets, threads=threads)
        return {weight: skims.pop("distance"), **skims}

    def to_omx(self, path: str | os.PathLike[str], *, threads: int | None = None) -> None:
        """Write the `skims` of every class to an OMX file, and return None.

        - `path` is the file to write. The matrices of a named class have names that end with _NAME.
        - `threads` is the most threads to use. The default is one for each core.
        """
        labels = [side.labels_for_a_file() for side in self._whole().zones()]
        self._whole().native.write_omx(os.fsdecode(path), labels, thread_count(threads))

    def _whole(self) -> "Solved":
        if self._solved is None:
            raise ValueError("a pickle keeps only the flows; take the skims or the congested network before pickling")
        return self._solved

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_solved"}


class Solved:
    """The extension module's equilibrium, with the data needed to present its networks under the user's ids."""

    def __init__(
        self,
        native: _native.Equilibrium,
        ids: Ids,
        class_names: list[str | None],
        wrap: "Callable[[_native.Network], Network]",
    ) -> None:
        self.native, self.ids, self.class_names, self.wrap = native, ids, class_names, wrap

    def zones(self) -> list[Side]:
        """Return the sources and the targets of the skims."""
        return [Side(np.array(it, dtype=np.uint32), self.ids.array, (len(it),)) for it in self.native.zones()]

    def congested(self, class_name: str | None) -> "tuple[Network, str]":
        """Return a class's network and the name of its weight. A single class need not be named."""
        is_the_only = class_name is None and len(self.class_names) == 1
        if not is_the_only and class_name not in self.class_names:
            cause = "there are several classes" if class_name is None else f"there is no class {class_name!r}"
            raise KeyError(f"{cause}; give one of {self.class_names}")
        solver, weight = self.native.congested(0 if is_the_only else self.class_names.index(class_name))
        return self.wrap(solver), weight
