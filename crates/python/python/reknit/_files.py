"""Networks from files, through the command line's readers."""

import os
import warnings
from typing import Any

from . import _native
from ._made import Made
from ._options import for_reader, is_set


def read(path: str, *, zones: bool, has_centroids: bool, nodes: str | os.PathLike[str] | None, **given: Any) -> Made:
    """Read a network from a file, with the zones of its node table if requested. Warn about each guess."""
    needs_zones, nodes = is_set("zones", zones) and not has_centroids, None if nodes is None else os.fsdecode(nodes)
    options = for_reader(wants_map=True, needs_zones=needs_zones, gets_zones_later=has_centroids, nodes=nodes, **given)
    loaded = _native.read(path, options)
    # A table of nodes that is given for its zones need not have coordinates.
    if loaded["map_error"] and nodes is not None and not needs_zones:
        raise loaded["map_error"]
    for note in loaded["notes"]:
        warnings.warn(f"{path}: {note}", stacklevel=3)
    return Made.under_own_ids(loaded)
