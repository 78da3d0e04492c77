"""Exact all-pairs shortest paths of road networks.

`shortest_path` and `dijkstra` stand in for those of `scipy.sparse.csgraph`. A `Network` is prepared once, and then
answers any number of questions in your own ids.
"""

from . import _native
from ._csgraph import dijkstra, shortest_path
from ._flows import Equilibrium, Flows
from ._network import Network
from ._results import Pairs, Summary
from ._snapped import Snapped

__all__ = ["Equilibrium", "Flows", "Network", "Pairs", "Snapped", "Summary", "dijkstra", "shortest_path"]
__version__: str = _native.VERSION

# A pickle names a class by this, so private modules are free to move.
Network.__module__ = Snapped.__module__ = Flows.__module__ = Equilibrium.__module__ = __name__
