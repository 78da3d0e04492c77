"""Manners within a Python process: memory, the GIL and Ctrl-C."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
import scipy.sparse

import reknit
from oracle import as_matrix, grid


def test_results_are_ordinary_arrays_on_the_librarys_own_memory():
    distances, predecessors = reknit.shortest_path(as_matrix(*grid(10)), return_predecessors=True)
    for matrix in (distances, predecessors, reknit.Network.from_edges(*grid(10), directed=True).distances()):
        assert matrix.flags.writeable
        assert matrix.flags.c_contiguous
        assert type(matrix.base.base).__name__ == "Pages"


def test_a_results_memory_lives_as_long_as_a_view_of_it():
    network = reknit.Network.from_edges(*grid(60), directed=False)
    view = network.distances()[-1]
    held = psutil.Process().memory_info().rss
    assert view.tolist() == network.distances(3599).tolist()
    del view
    assert held - psutil.Process().memory_info().rss > 0.9 * 8 * 3600**2


def test_a_matrix_too_large_is_a_memory_error():
    size = 2_000_000
    with pytest.raises(MemoryError, match=r"needs 32\.0 TB .* are free"):
        reknit.shortest_path(scipy.sparse.csr_array((size, size)))
    with pytest.raises(MemoryError, match="to_dask"):
        reknit.Network.from_edges([0], [1], directed=False).distances(np.zeros(size, int), np.ones(size, int))


def test_matrices_that_fit_only_one_at_a_time_are_a_memory_error():
    size = int((psutil.virtual_memory().total / 10) ** 0.5)
    with pytest.raises(MemoryError):
        reknit.shortest_path(scipy.sparse.csr_array((size, size)), return_predecessors=True)


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
def test_other_threads_run_while_a_file_is_read(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    # The reader gets its text only if this thread can take the GIL meanwhile.
    threading.Timer(0.2, (tmp_path / "pipe").write_text, ["from,to,weight\n1,2,3\n"]).start()
    assert reknit.Network.from_file(tmp_path / "pipe").distances(1, 2) == 3


# Each call would take far longer than the test allows. The line that invites Ctrl-C comes from a second thread once
# the call is under way, so it also shows that the GIL is released.
CHILD = """
import sys, threading, time, numpy as np, psutil, reknit, oracle
{setup}
threading.Timer(0.5, print, ["working"]).start()
try:
    {call}
except KeyboardInterrupt:
    print("interrupted")
while psutil.Process().num_threads() > 1:
    time.sleep(0.01)
print(reknit.shortest_path([[0, 2], [0, 0]])[0, 1])
"""
LONG_CALLS = {
    "shortest_path": (
        "random = np.random.default_rng(0); graph = oracle.as_matrix(*random.integers(5000, size=(3, 1_500_000)))",
        "reknit.shortest_path(graph, directed=False, threads=1)",
    ),
    "summary": (
        "network = reknit.Network.from_edges(*oracle.grid(30), directed=False); ids = np.tile(network.ids, 1000)",
        "network.summary(ids, ids)",
    ),
}


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_interrupts_within_a_second_and_the_work_stops(name):
    setup, call = LONG_CALLS[name]
    with subprocess.Popen(
        [sys.executable, "-u", "-c", CHILD.format(setup=setup, call=call)],
        cwd=Path(__file__).parent,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.PIPE,
        text=True,
        # A shell makes its background jobs ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline() == "working\n"
            sent = time.monotonic()
            child.send_signal(signal.SIGINT)
            assert child.stdout.readline() == "interrupted\n"
            assert time.monotonic() - sent < 1
            assert child.wait(15) == 0
            assert child.stdout.read() == "2.0\n"
        finally:
            child.kill()
