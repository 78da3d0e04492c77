"""Awkward random graphs, and checks that owe nothing to the code under test."""

import numpy as np
import scipy.sparse

WEIGHTS = {
    "small": lambda random, count: random.integers(0, 4, count).astype(float),
    "huge": lambda random, count: random.integers(1, 2**40, count).astype(float),
    "real": lambda random, count: random.random(count),
    "real with zeros": lambda random, count: random.choice([0, 0, 0.1, 0.2, 0.3, 0.7], count),
}


def random_graph(seed, weights="small"):
    """A sparse matrix with loops, islands, one-way arcs and stored zeros."""
    random = np.random.default_rng(seed)
    size = int(random.choice([1, 2, 9, 17, 40, 70, 150]))
    cells = random.choice(size * size, min(size * size, int(size * random.uniform(0.5, 3.5))), replace=False)
    return scipy.sparse.csr_array((WEIGHTS[weights](random, len(cells)), divmod(cells, size)), shape=(size, size))


def grid(side, seed=0):
    """The tails, heads and whole weights of a square grid's edges."""
    vertices = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([vertices[:-1].ravel(), vertices[:, :-1].ravel()])
    heads = np.concatenate([vertices[1:].ravel(), vertices[:, 1:].ravel()])
    return tails, heads, np.random.default_rng(seed).integers(1, 100, len(tails))


def as_matrix(tails, heads, weights):
    size = max(tails.max(), heads.max()) + 1
    return scipy.sparse.csr_array((weights.astype(float), (tails, heads)), shape=(size, size))


def assert_same_distances(found, expected):
    assert (found.shape, found.dtype) == (expected.shape, expected.dtype)
    np.testing.assert_allclose(found, expected, rtol=1e-12, atol=0)


def assert_trees(graph, directed, sources, distances, predecessors):
    """Ties differ between algorithms, so each arc is checked to be tight, and each row to lead to its source."""
    weights = np.full(graph.shape, np.inf)
    arcs = graph.tocoo()
    weights[arcs.row, arcs.col] = arcs.data
    if not directed:
        weights = np.minimum(weights, weights.T)
    for source, row, before in zip(sources, distances, predecessors, strict=True):
        reached = np.flatnonzero(np.isfinite(row) & (np.arange(len(row)) != source))
        assert (np.delete(before, reached) == -9999).all()
        assert (before[reached] >= 0).all()
        assert_same_distances(row[before[reached]] + weights[before[reached], reached], row[reached])
        ancestors = np.where(before < 0, source, before)
        for _ in range(len(row).bit_length()):
            ancestors = ancestors[ancestors]
        assert (ancestors == source).all()
