"""`reknit.shortest_path` against scipy's."""

import inspect

import numpy as np
import pytest
import scipy.sparse
from scipy.sparse.csgraph import shortest_path as scipy_path

import reknit
from oracle import WEIGHTS, as_matrix, assert_same_distances, assert_trees, grid, random_graph

# A few sources and many are computed by different methods.
FEW_AND_MANY = pytest.mark.parametrize("indices", [[0], [0] * 80], ids=["few", "many"])


def test_the_arguments_are_scipys():
    ours = list(inspect.signature(reknit.shortest_path).parameters.values())
    theirs = list(inspect.signature(scipy_path).parameters.values())
    assert [(it.name, it.default, it.kind) for it in ours[:-1]] == [(it.name, it.default, it.kind) for it in theirs]
    assert ours[-1].kind == inspect.Parameter.KEYWORD_ONLY


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("directed", [True, False])
def test_random_graphs_give_scipys_distances_and_valid_trees(weights, directed):
    for seed in range(25):
        graph = random_graph(seed, weights)
        size = graph.shape[0]
        for indices in [None, *(np.random.default_rng(seed).integers(size, size=count) for count in (3, 70))]:
            expected = scipy_path(graph, "D", directed, indices=indices)
            distances, predecessors = reknit.shortest_path(graph, "auto", directed, True, indices=indices)
            assert_same_distances(distances, expected)
            assert_same_distances(reknit.shortest_path(graph, directed=directed, indices=indices), expected)
            assert predecessors.dtype == np.int32
            assert_trees(graph, directed, range(size) if indices is None else indices, distances, predecessors)


def test_a_larger_graph_gives_the_same_bytes_on_any_number_of_threads():
    graph = as_matrix(*grid(40)) / 7
    one, three = (reknit.shortest_path(graph, directed=False, return_predecessors=True, threads=n) for n in (1, 3))
    assert_same_distances(one[0], scipy_path(graph, directed=False))
    assert [matrix.tobytes() for matrix in one] == [matrix.tobytes() for matrix in three]


FORMS = {
    **{name: lambda graph, name=name: graph.asformat(name) for name in ["csc", "coo", "lil", "dok", "bsr"]},
    **{name: lambda graph, name=name: graph.astype(name) for name in ["float32", "int64", "uint8", "bool"]},
    "dia": lambda graph: graph[:40, :40].todia(),
    "csr_matrix": scipy.sparse.csr_matrix,
    "dense": lambda graph: graph.toarray(),
    "dense integers": lambda graph: graph.toarray().astype(int),
    "dense by columns": lambda graph: np.asfortranarray(graph.toarray()),
    "numpy matrix": lambda graph: graph.toarray().view(np.matrix),
    "masked": lambda graph: np.ma.masked_array(graph.toarray() - 1, graph.toarray() == 0),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("unweighted", [False, True])
def test_every_form_of_matrix_has_scipys_edges(form, unweighted):
    for seed in range(12):
        graph, directed = FORMS[form](random_graph(seed)), seed % 2 == 0
        found = reknit.shortest_path(graph, directed=directed, unweighted=unweighted)
        assert_same_distances(found, scipy_path(graph, "D", directed, unweighted=unweighted))


@FEW_AND_MANY
@pytest.mark.parametrize("weight", [0.0, -0.0, 1e-9, 1e-8, 2e-8, np.nan, np.inf])
@pytest.mark.parametrize("unweighted", [False, True])
def test_zero_tiny_and_infinite_entries_count_as_in_scipy(weight, unweighted, indices):
    dense = np.array([[0, weight, 0], [0, 0, 1], [0, 0, 0]])
    masked = np.ma.masked_array(dense, ~np.eye(3, k=1, dtype=bool))
    sparse = scipy.sparse.csr_array(([weight, 1], [1, 2], [0, 1, 2, 2]), shape=(3, 3))
    for graph in (dense, masked, sparse):
        options = {"unweighted": unweighted, "indices": indices}
        assert_same_distances(reknit.shortest_path(graph, **options), scipy_path(graph, **options))


@FEW_AND_MANY
@pytest.mark.parametrize("dtype", [float, int])
@pytest.mark.parametrize("form", ["csr", "coo"])
def test_repeated_entries_count_as_in_scipy_and_stay_in_the_input(form, dtype, indices):
    graph = scipy.sparse.csr_array((np.array([4, 3], dtype), [1, 1], [0, 2, 2]), shape=(2, 2)).asformat(form)
    found = reknit.shortest_path(graph, overwrite=True, indices=indices)
    assert graph.data.tolist() == [4, 3]
    assert_same_distances(found, scipy_path(graph, indices=indices))


def test_a_dense_matrix_of_several_bands_keeps_its_rows():
    graph = as_matrix(*grid(50))
    found = reknit.shortest_path(graph.toarray(), directed=False, indices=[0, -1])
    assert_same_distances(found, scipy_path(graph, directed=False, indices=[0, -1]))


@pytest.mark.parametrize("indices", [0, -1, np.array(1), [2], [-1, 0, 0], [[0, 1], [2, 0]], [], range(2), [1.0]])
def test_indices_shape_the_result_as_in_scipy(indices):
    graph = np.array([[0, 2, 0], [0, 0, 1], [0, 0, 0]])
    options = {"indices": indices, "return_predecessors": True}
    for found, expected in zip(reknit.shortest_path(graph, **options), scipy_path(graph, **options), strict=True):
        np.testing.assert_array_equal(found, expected, strict=True)


@pytest.mark.parametrize("method", ["auto", "FW", "D", "BF", "J"])
def test_every_method_gives_scipys_result(method):
    graph = as_matrix(*grid(5))
    assert_same_distances(reknit.shortest_path(graph, method), scipy_path(graph, method))


@pytest.mark.parametrize("graph", [np.zeros((0, 0)), scipy.sparse.csr_array((0, 0)), scipy.sparse.csr_array((20, 20))])
def test_graphs_without_edges_work(graph):
    assert_same_distances(reknit.shortest_path(graph), scipy_path(graph))


@pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_array, np.ma.masked_array])
def test_a_negative_weight_points_to_scipy(form):
    graph = form([[0, 1, 0], [0, 0, 0], [0, -3, 0]])
    with pytest.raises(ValueError, match=r"-3.0 at \[2, 1\] is negative.*use scipy"):
        reknit.shortest_path(graph)
    assert reknit.shortest_path(graph, unweighted=True)[2, 1] == 1


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (np.ones((2, 3)), {}, "square"),
        (np.ones(3), {}, "square"),
        (scipy.sparse.csr_array((2, 3)), {}, "square"),
        (np.ones((3, 3)), {"indices": 3}, "out of range"),
        (np.ones((3, 3)), {"indices": [0, -4]}, "out of range"),
        (np.ones((3, 3)), {"method": "A*"}, "unrecognized method"),
        (np.ones((3, 3)), {"method": "FW", "indices": 0}, "FW"),
    ],
)
def test_what_scipy_refuses_is_refused(graph, options, cause):
    for function in (scipy_path, reknit.shortest_path):
        with pytest.raises(ValueError, match=cause if function is reknit.shortest_path else None):
            function(graph, **options)


@pytest.mark.parametrize(("part", "value"), [("indices", 7), ("indices", -1), ("indptr", 9)])
def test_a_damaged_matrix_is_refused(part, value):
    graph = scipy.sparse.csr_array(np.ones((3, 3)))
    getattr(graph, part)[1] = value
    with pytest.raises(ValueError, match="damaged"):
        reknit.shortest_path(graph)


def test_no_threads_are_refused():
    with pytest.raises(ValueError, match="threads is 0"):
        reknit.shortest_path(np.ones((2, 2)), threads=0)


def test_an_array_of_the_sparse_package_is_converted_as_scipy_converts_it():
    class Coo:
        """The two methods of `sparse.COO` that matter. The package itself would bring numba into the tests."""

        shape = (2, 2)

        def tocsr(self):
            raise AssertionError("this method takes no `copy`, and only a fill value of 0")

        def to_scipy_sparse(self, *, accept_fv):
            assert np.inf in accept_fv
            return scipy.sparse.coo_array([[0, 3], [0, 0]])

    assert reknit.shortest_path(Coo()).tolist() == [[0, 3], [np.inf, 0]]
