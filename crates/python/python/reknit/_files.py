"""Networks from files, through the command line's readers."""

import warnings
from typing import Any

import numpy as np

from . import _native
from ._ids import Ids
from ._made import Made
from ._options import for_reader


def read(path: str, *, zones: bool = False, **given: Any) -> Made:
    """The network in a file, perhaps with the zones that its table of nodes marks. Each guess is a warning."""
    options = for_reader(wants_map=True, **given)
    network, ids, notes, map_notes, map_error = _native.read(path, options)
    notes = [f"{path}: {note}" for note in notes]
    if zones and not network.zones.size:
        if options["nodes"] is None:
            raise ValueError("zones=True needs a TNTP file that has zones, or centroids=, or nodes=")
        marked, notes_on_zones = _native.read_zones(network, options["nodes"], options)
        network = network.with_centroids(np.array(marked, np.uint32))
        notes += notes_on_zones
    elif map_error and options["nodes"] is not None:
        raise map_error
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return Made(network, Ids(ids), map_notes, map_error)
