"""Exact all-pairs shortest paths of road networks.

`shortest_path` stands in for `scipy.sparse.csgraph.shortest_path`. A `Network` is prepared once, and then answers
any number of questions in your own ids.
"""

from . import _native
from ._csgraph import shortest_path
from ._network import Network, Summary

__all__ = ["Network", "Summary", "shortest_path"]
__version__: str = _native.VERSION

# A pickle names the class by this, so private modules are free to move.
Network.__module__ = __name__
