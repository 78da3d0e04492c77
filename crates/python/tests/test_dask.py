"""`Network.to_dask`, alone and on a real cluster."""

import time

import numpy as np
import pytest
import zarr
from distributed import get_task_stream
from scipy.sparse.csgraph import shortest_path as scipy_path

from loopback_cluster import loopback_cluster
from oracle import as_matrix, assert_same_distances, grid
from reknit import Network

EDGES = grid(35)


@pytest.fixture(scope="module")
def network():
    return Network.from_edges(*EDGES, directed=False)


@pytest.fixture(scope="module")
def expected(network):
    distances = network.distances()
    assert_same_distances(distances, scipy_path(as_matrix(*EDGES), directed=False))
    return distances


@pytest.fixture
def cluster():
    with loopback_cluster(workers=2) as cluster:
        yield cluster


@pytest.mark.parametrize("chunks", ["auto", 500, (100, -1), "1 MiB", ((1, 1224), (1000, 225))])
def test_any_chunks_give_the_matrix(network, expected, chunks):
    np.testing.assert_array_equal(network.to_dask(chunks=chunks).compute(), expected, strict=True)


def test_selections_and_reductions_work(network, expected):
    sources, targets = [7, 3, 3, 900], range(1224, 0, -2)
    matrix = network.to_dask(sources, targets, chunks=(3, 100))
    np.testing.assert_array_equal(matrix.max(axis=1).compute(), expected[np.ix_(sources, targets)].max(axis=1))
    np.testing.assert_array_equal(network.to_dask(5).compute(), expected[5], strict=True)
    assert network.to_dask([]).compute().shape == (0, 1225)


def test_only_equal_matrices_share_a_name(network):
    other = Network.from_edges(*grid(35, seed=1), directed=False)
    assert network.to_dask().name == network.to_dask().name
    assert len({it.name for it in [network.to_dask(), other.to_dask(), network.to_dask(network.ids[::-1])]}) == 3


def test_a_matrix_of_terabytes_stays_lazy(network, expected):
    ids = np.tile(network.ids, 1000)
    matrix = network.to_dask(ids, ids)
    assert matrix.nbytes > 10**13
    np.testing.assert_array_equal(matrix[-3:, -3:].compute(), expected[-3:, -3:])


def test_two_workers_write_the_store_and_get_the_disassembly_once(cluster, network, expected, tmp_path):
    with get_task_stream(cluster.client) as stream:
        network.to_dask(chunks=100).to_zarr(tmp_path / "store")
    np.testing.assert_array_equal(zarr.open_array(tmp_path / "store")[:], expected, strict=True)

    logs = cluster.client.run(lambda dask_worker: [list(entry["keys"]) for entry in dask_worker.transfer_incoming_log])
    assert len(logs) == 2
    for worker, transfers in logs.items():
        ran = [task["key"] for task in stream.data if task["worker"] == worker]
        obtained = ran + [key for keys in transfers for key in keys]
        assert len(ran) > 1
        assert sum(str(key).startswith("disassembly") for key in obtained) == 1


def test_the_store_is_whole_when_a_worker_is_killed_midway(cluster, network, expected, tmp_path):
    def hold_from_the_tenth_block(block):
        import os

        (tmp_path / f"block-{os.getpid()}-{time.monotonic_ns()}").touch()
        while len(list(tmp_path.glob(f"block-{os.getpid()}-*"))) >= 10 and not (tmp_path / "killed").exists():
            time.sleep(0.01)
        return block

    matrix = network.to_dask(chunks=100).map_blocks(hold_from_the_tenth_block, meta=np.empty((0, 0)))
    writing = cluster.client.compute(matrix.to_zarr(tmp_path / "store", compute=False))
    deadline = time.monotonic() + 60
    while len(list(tmp_path.glob("block-*"))) < 20:
        assert time.monotonic() < deadline
        time.sleep(0.01)
    assert 0 < zarr.open_array(tmp_path / "store").nchunks_initialized < matrix.npartitions

    cluster.workers[0].kill()
    cluster.workers[0].wait()
    (tmp_path / "killed").touch()
    writing.result(timeout=120)
    assert len(cluster.client.nthreads()) == 1
    np.testing.assert_array_equal(zarr.open_array(tmp_path / "store")[:], expected, strict=True)
