import json
import signal
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

import newtonhra
from newtonhra.cli import main
from newtonhra.parallel import cluster
from newtonhra.parallel.cluster import ClusterError, open_pool
from programs import csv_files, installed

distributed = pytest.importorskip("distributed")

LOCAL_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask(folder, *arguments):
    command = [installed("dask"), *arguments, *LOCAL_ONLY]
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def started_cluster(folder, count):
    with ExitStack() as stack:
        contact = folder / "scheduler.json"
        scheduler = stack.enter_context(dask(folder, "scheduler", "--port=0", f"--scheduler-file={contact}"))
        while not (contact.exists() and contact.read_text().rstrip().endswith("}")):
            assert scheduler.poll() is None
            time.sleep(0.05)
        address = json.loads(contact.read_text())["address"]
        worker = ("worker", address, "--no-nanny", "--nthreads=1", f"--local-directory={folder}")
        workers = [stack.enter_context(dask(folder, *worker)) for _ in range(count)]
        if count:
            with distributed.Client(address) as client:
                client.wait_for_workers(count, timeout=200)
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=workers)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with started_cluster(tmp_path_factory.mktemp("cluster"), 2) as found:
        yield found


@pytest.fixture(autouse=True)
def nodes_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["generate", "150", "--interval", "1", "2", "-o", "nodes.csv"])


def sampled(pool):
    model = newtonhra.PerturbationModel(range(1, 301))
    samples = newtonhra.monte_carlo(model, "1e-9", 6000, 7, pool.progress, pool.workers, pool.executor)
    return samples.observed.tolist()


def test_a_seed_gives_the_same_samples_wherever_they_are_drawn(running, capsys):
    scheduler, outputs = ["--scheduler", running.address], set()
    for place in ["--workers", "1"], ["--workers", "3"], scheduler, [*scheduler, "--workers", "1"]:
        assert main(["perturb", "nodes.csv", "--samples", "3000", "--seed", "5", *place]) == 0
        outputs.add(capsys.readouterr().out)
    (output,) = outputs
    assert len(set(output.splitlines())) == 3001


def test_a_batch_needs_no_folder_in_common_with_the_workers(running, tmp_path):
    (tmp_path / "bad.csv").write_text("x,y\n1,2\n1,3\n")
    (tmp_path / "points.txt").write_text("1.25\n1.5\n")
    command = ["batch", "nodes.csv", "bad.csv", "absent.csv"]
    command += ["--command=evaluate", "--at-file=points.txt", "--window=4"]
    assert main([*command, "-o", "here", "--workers", "1"]) == 1
    assert main([*command, "-o", "there", "--scheduler", running.address]) == 1
    assert csv_files("there") == csv_files("here")
    assert set(csv_files("there")) == {"nodes-evaluate.csv", "summary.csv"}


def test_a_worker_killed_in_mid_study_changes_nothing(running):
    """This leaves the cluster one worker, which is enough for the other tests."""
    victim = running.workers[0]

    def kill_on_the_way(fraction, stage):
        if 0.2 < fraction < 0.6:
            victim.kill()

    with open_pool(running.address, progress=kill_on_the_way) as pool:
        found = sampled(pool)
    assert victim.wait(60) != 0
    with open_pool(workers=1) as pool:
        assert found == sampled(pool)


def test_a_cluster_without_workers_or_scheduler_is_not_waited_for(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0)
    with started_cluster(tmp_path, 0) as empty:
        with pytest.raises(ClusterError, match="no worker"), open_pool(empty.address) as pool:
            sampled(pool)
        with (
            pytest.raises(ClusterError, match="was lost"),
            open_pool(empty.address, progress=lambda *_: empty.scheduler.kill()) as pool,
        ):
            sampled(pool)


@pytest.mark.parametrize("command", ["perturb nodes.csv --samples 9", "batch nodes.csv -o out"])
def test_an_unreachable_scheduler_gets_one_message(capsys, monkeypatch, command):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    with socket.socket() as closed:  # bound, so nobody else has the port, but not listening
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        capsys.readouterr()
        assert main([*command.split(), "--scheduler", address]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert f"No Dask scheduler answers at {address}" in message


@pytest.mark.parametrize("address", ["", "tcp://127.0.0.1:port", "pigeon://127.0.0.1:1"])
def test_a_malformed_address_is_refused(capsys, address):
    assert main(["perturb", "nodes.csv", "--samples", "9", "--scheduler", address]) == 2
    assert "tcp://HOST:PORT" in capsys.readouterr().err


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="a process cannot be frozen here")
def test_a_scheduler_that_freezes_in_mid_study_is_not_waited_for(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)
    with started_cluster(tmp_path, 0) as frozen:

        def freeze(*_):
            monkeypatch.setattr(cluster, "ANSWER_SECONDS", 1)
            frozen.scheduler.send_signal(signal.SIGSTOP)

        with (
            pytest.raises(ClusterError, match="not answered"),
            open_pool(frozen.address, progress=freeze) as pool,
        ):
            sampled(pool)
