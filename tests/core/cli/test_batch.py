import csv
import multiprocessing
import os
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from newtonhra.cli import main
from newtonhra.parallel import cluster
from programs import csv_files, run_program

GOOD = "x,y\n0,1\n1,3\n2,-4\n"


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text=GOOD):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    return name


def summary(path="out/summary.csv"):
    with open(path, encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def alone(capsys, *arguments):
    capsys.readouterr()
    assert main(arguments) == 0
    return capsys.readouterr().out


def test_a_bad_file_is_reported_and_the_rest_go_on(capsys):
    files = (
        write("a.csv"),
        write("bad.csv", "x,y\n0,1\n0,2\n"),
        "absent.csv",
        write("=gap.txt", GOOD + "3,\n4,1\n"),
    )
    done = run_program("newtonhra", "batch", *files, "-o", "out", "--workers", 2)
    assert (done.returncode, done.stdout) == (1, "")
    assert "bad.csv failed" in done.stderr and "2 of 4 files" in done.stderr
    assert "Traceback" not in done.stderr
    rows = summary()
    assert [(row["file"], row["status"], row["rows"]) for row in rows] == [
        ("a.csv", "ok", "3"),
        ("bad.csv", "failed", ""),
        ("absent.csv", "failed", ""),
        ("'=gap.txt", "warning", "4"),
    ]
    assert "3" in rows[1]["message"] and "does not exist" in rows[2]["message"]
    assert set(csv_files("out")) == {"summary.csv", "a-coefficients.csv", "=gap-coefficients.csv"}
    assert Path("out/a-coefficients.csv").read_text() == alone(capsys, "coefficients", "a.csv")


@pytest.mark.parametrize(
    "command", ["evaluate --at -1/3 --grid -1 1 3 --decimal-comma", "inverse", "perturb --samples 9 --seed 2"]
)
def test_any_command_runs_with_its_own_options(capsys, command):
    name, *options = command.split()
    assert main(["batch", *options, "--command", name, write("a.csv"), "-o", "out"]) == 0
    assert Path(f"out/a-{name}.csv").read_text() == alone(capsys, name, "a.csv", *options)


def test_results_never_share_a_name_or_replace_an_input():
    names = ["one/a.csv", "two/A.txt", "out/a-coefficients.csv", "out/summary.csv"]
    texts = [f"x,y\n0,{k}\n" for k in range(len(names))]
    list(map(write, names, texts))
    os.link("one/a.csv", "out/summary-coefficients.csv")
    assert main(["batch", "one", *names[1:], "-o", "out", "--workers", "1"]) == 0
    assert [Path(name).read_text() for name in names] == texts
    assert Path("out/summary-coefficients.csv").read_text() == texts[0]
    outputs = [row["output"] for row in summary("out/summary-2.csv")]
    assert len({name.lower() for name in outputs}) == len(names)
    assert [float(summary(f"out/{name}")[0]["coefficient"]) for name in outputs] == [0, 1, 2, 3]


def test_an_old_result_of_a_file_that_now_fails_is_pointed_out():
    assert main(["batch", write("a.csv"), "-o", "out"]) == 0
    assert main(["batch", write("a.csv", ""), "-o", "out"]) == 1
    assert "left from an earlier run" in summary()[0]["message"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_file_that_ends_its_process_fails_alone():
    os.mkfifo("fatal")
    others = set(multiprocessing.active_children())

    def kill_whoever_reads():
        for _ in range(2):  # among the others, then alone
            with open("fatal", "w"):
                for process in set(multiprocessing.active_children()) - others:
                    process.kill()
                    process.join()

    threading.Thread(target=kill_whoever_reads, daemon=True).start()
    assert main(["batch", "fatal", write("a.csv"), "-o", "out", "--workers", "1"]) == 1
    assert [row["status"] for row in summary()] == ["failed", "ok"]
    assert "ended" in summary()[0]["message"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("a.csv", "-o"),
        ("-o out", "FILE"),
        ("- -o out", "standard input"),
        ("a.csv -o a.csv", "is a file"),
        ("a.csv -o out --window 3", "no option --window"),
        ("a.csv -o out --command paper", "invalid choice"),
        ("a.csv -o out --workers 0", "from 1 up"),
    ],
)
def test_bad_options_are_refused(capsys, arguments, message):
    write("a.csv")
    try:
        status = main(["batch", *arguments.split()])
    except SystemExit as stop:
        status = stop.code
    assert status == 2
    assert message in capsys.readouterr().err
    assert not csv_files("out")


def test_patterns_are_expanded_as_no_windows_shell_does():
    for name in "runs[1]/b.csv", "runs[1]/a.csv", "runs[1]/c.txt":
        write(name)
    assert main(["batch", "runs[1]/*.csv", "none*.csv", "-o", "out", "--workers", "1"]) == 1
    found = [(Path(row["file"]).name, row["status"]) for row in summary()]
    assert found == [("a.csv", "ok"), ("b.csv", "ok"), ("none*.csv", "failed")]


def test_a_pool_on_windows_keeps_to_61_processes(monkeypatch):
    monkeypatch.setattr(cluster, "sys", SimpleNamespace(platform="win32"))
    with cluster.open_pool(workers=128, processes=True) as pool:
        assert pool.workers == 61
