"""Running a batch: naming the results, spreading the files over workers, and the summary."""

from __future__ import annotations

import glob
import itertools
import os
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ...errors import InputError
from ...output import Table, atomic_write, write_csv
from ...parallel import WorkerLostError, core_count, open_pool, ordered_map
from ...progress import Progress
from ..terminal import output_style
from .job import Job, Outcome, run_job

__all__ = ["run"]

_SUMMARY_COLUMNS = ("file", "status", "output", "rows", "message", "notes")
_LONGEST_STEM = 200
"""In bytes, so that the result's name stays within the usual limit of 255."""


def run(options: Namespace, progress: Progress) -> Table:
    """Write each result and return the summary, for which ``options.output`` is set."""
    files, folder = _listed(options.files), Path(options.folder)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"The output {folder} is a file. A batch writes into a folder.")
    names = _Names(folder, [*files, *filter(None, [getattr(options, "at_file", None)])])
    options.output = names.claim("summary")
    targets = [names.claim(f"{_stem(file)}-{options.command}") for file in files]
    folder.mkdir(parents=True, exist_ok=True)

    outcomes: list[Outcome] = []
    try:
        for outcome in _outcomes(files, options, progress):
            outcomes.append(_saved(outcome, targets[len(outcomes)]))
    except BaseException:
        if outcomes:  # say how far it got
            write_csv(_summary(files, targets, outcomes), options.output, **output_style(vars(options)))
        raise
    options.exit_status = int(any(outcome.error for outcome in outcomes))
    done = sum(not outcome.error for outcome in outcomes)
    return replace(
        _summary(files, targets, outcomes),
        notes=(f"{done:,} of {len(files):,} files done. The summary is {options.output}.",),
        warnings=tuple(_remarks(files, outcomes)),
    )


def _matches(pattern: str) -> list[str]:
    """Windows' shells leave ``*.csv`` to the program. A name that exists, or matches nothing, stays."""
    if os.path.lexists(pattern):
        return [pattern]
    return sorted(glob.glob(pattern.replace("[", "[[]"))) or [pattern]


def _listed(paths: Iterable[str]) -> list[str]:
    """A folder stands for the files in it that are not hidden."""
    files = []
    for path in itertools.chain.from_iterable(map(_matches, paths)):
        if not os.path.isdir(path):
            files.append(path)
            continue
        try:
            inside = sorted(e.path for e in os.scandir(path) if e.is_file() and not e.name.startswith("."))
        except OSError as error:
            raise InputError(f"The folder {path!r} cannot be read: {error.strerror}.") from None
        if not inside:
            raise InputError(f"The folder {path!r} holds no files.")
        files += inside
    return list(dict.fromkeys(files))


def _stem(file: str) -> str:
    return os.fsencode(Path(file).stem)[:_LONGEST_STEM].decode("utf-8", "ignore")


class _Names:
    """Hands out paths that differ even where letter case does not count, and that are no input."""

    def __init__(self, folder: Path, inputs: Iterable[str]):
        self._folder = folder
        self._inputs = set(map(self._identity, inputs))
        self._taken: set[str] = set()
        self._numbers: dict[str, Iterator[int]] = {}

    @staticmethod
    def _identity(path: str | Path) -> object:
        """Equal for all names of one file, links among them."""
        try:
            status = os.stat(path)
        except OSError:
            return os.path.realpath(path)
        return status.st_dev, status.st_ino

    def claim(self, stem: str) -> Path:
        numbers = self._numbers.setdefault(stem.casefold(), itertools.count(1))
        while True:
            number = next(numbers)
            path = self._folder / (f"{stem}.csv" if number == 1 else f"{stem}-{number}.csv")
            if path.name.casefold() not in self._taken and self._identity(path) not in self._inputs:
                self._taken.add(path.name.casefold())
                return path


def _outcomes(files: Sequence[str], options: Namespace, progress: Progress) -> Iterator[Outcome]:
    """In the files' order. After a worker's death the next file runs alone, to show if it was the cause."""
    remote = options.scheduler is not None
    workers = options.workers
    if not remote:
        workers = min(core_count() if workers is None else workers, len(files))
    done, alone = 0, False

    def report(_: float, stage: str) -> None:
        progress(done / len(files), stage)

    while done < len(files):
        part = files[done : done + 1] if alone else files[done:]
        jobs = ((Job.of(file, options, remote),) for file in part)
        try:
            with open_pool(options.scheduler, workers, report, processes=len(files) > 1) as pool:
                for outcome in ordered_map(
                    run_job, jobs, len(part), pool.progress, "Files", pool.workers, pool.executor
                ):
                    done += 1
                    yield outcome
            alone = False
        except WorkerLostError as error:
            if alone:
                done += 1
                yield Outcome(error=str(error))
            alone = not alone


def _saved(outcome: Outcome, target: Path) -> Outcome:
    """The outcome without its text, so that memory does not grow with the number of files."""
    if outcome.error:
        stale = f" {target.name} is left from an earlier run." if target.is_file() else ""
        return replace(outcome, error=outcome.error + stale)
    try:
        with atomic_write(target) as stream:
            stream.write(outcome.text)
    except OSError as error:
        return Outcome(error=f"Cannot write {target}: {error.strerror or error}.")
    return replace(outcome, text="")


def _printable(text: str) -> str:
    """A file's name need not be UTF-8."""
    return text.encode("utf-8", "backslashreplace").decode()


def _summary(files: Sequence[str], targets: Sequence[Path], outcomes: Sequence[Outcome]) -> Table:
    def cells(target: Path, outcome: Outcome | None) -> tuple[object, ...]:
        if outcome is None:
            return "not run", None, None, None, None
        if outcome.error:
            return "failed", None, None, _printable(outcome.error), None
        status = "warning" if outcome.warnings else "ok"
        return status, target.name, outcome.rows, " ".join(outcome.warnings), " ".join(outcome.notes)

    rows = itertools.zip_longest(files, targets, outcomes)
    return Table.from_rows(_SUMMARY_COLUMNS, [(_printable(f), *cells(t, o)) for f, t, o in rows])


def _remarks(files: Sequence[str], outcomes: Sequence[Outcome]) -> Iterator[str]:
    for file, outcome in zip(files, outcomes, strict=True):
        if outcome.error:
            yield f"{file} failed: {outcome.error}"
        yield from (f"{file}: {warning}" for warning in outcome.warnings)
