"""Faults during `run` and `check`: each ends in a correct result or a clear error."""

import errno
import itertools
import os
import shutil
from pathlib import Path

import psutil
import pytest

from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.locking import one_at_a_time
from shark_calc.assessment.update import update
from shark_calc.errors import SharkCalcError


def kept_files(directory):
    """The content of every input and baseline."""
    paths = (path.relative_to(directory) for path in directory.rglob("*.*"))
    kept = (path for path in paths if path.parts[0] != "_results" and path.suffix != ".tmp")
    return {path: (directory / path).read_bytes() for path in kept}


@pytest.fixture
def revised(catch_project, cli, edit, tmp_path_factory):
    """A project whose catch has changed since its baseline; and its files once that is accepted."""
    cli("check", catch_project, "--accept")
    edit(catch_project / "catch.csv", "40.0", "45.0")
    twin = shutil.copytree(catch_project, tmp_path_factory.mktemp("twin") / "stock")
    shutil.rmtree(twin / "_results")
    assert cli("check", twin, "--accept")[0] == 0
    return catch_project, kept_files(twin)


def assert_recovers(cli, directory, before, after):
    found = kept_files(directory)
    assert found.keys() == before.keys()
    assert all(content in (before[path], after[path]) for path, content in found.items())
    assert cli("check", directory)[0] == (0 if found == after else 1)
    assert cli("check", directory, "--accept")[0] == 0
    assert kept_files(directory) == after


def test_a_kill_at_any_moment_loses_nothing(revised, cli, tmp_path_factory):
    """A copy of the folder, taken at each change to it, is what a kill there would leave."""
    directory, after = revised
    before, copies, killed = kept_files(directory), [], tmp_path_factory.mktemp("killed")

    def copying(step):
        def copy_first(*arguments, **options):
            copies.append(shutil.copytree(directory, killed / str(len(copies))))
            return step(*arguments, **options)

        return copy_first

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", copying(os.fsync))
        patch.setattr(Path, "unlink", copying(Path.unlink))
        cli("check", directory, "--accept")
    assert len(copies) > 16
    for copy in copies:
        for draft in copy.rglob("*.tmp"):
            draft.write_bytes(draft.read_bytes()[:70])
        assert_recovers(cli, copy, before, after)


def test_a_killed_command_leaves_no_worker_and_no_lock(simulated_stock, start_cli, cli, edit):
    directory = simulated_stock(base="sampler: {monte_carlo_error: 0.001, max_draws: 100000000}")
    process = start_cli("run", directory, SHARK_CALC_WORKERS="2")
    process.stdout.readline()  # The first job is starting.
    while len(psutil.Process(process.pid).children()) < 2:
        with pytest.raises(psutil.TimeoutExpired):
            psutil.Process(process.pid).wait(0.05)
    process.kill()
    process.communicate(timeout=60)  # A worker that lived on would hold the pipe open.
    edit(directory / "assessment.yml", "0.001", "0.1")
    code, printed = cli("run", directory)
    assert (code, "Waiting" in printed) == (0, False), printed


@pytest.mark.parametrize(
    ("error", "words"), [(MemoryError, "out of memory"), (KeyboardInterrupt, "")]
)
def test_a_job_that_is_cut_short_gives_no_traceback(catch_project, cli, monkeypatch, error, words):
    def stop(*_):
        raise error

    monkeypatch.setattr("shark_calc.assessment.workers.call", stop)
    code, printed = cli("run", catch_project)
    assert (code > 0, words in printed) == (True, True), printed


def test_a_disk_that_fills_at_any_write_gives_a_clear_error(revised, cli, tmp_path_factory):
    directory, after = revised
    before = kept_files(directory)
    for room in itertools.count():
        copy = shutil.copytree(directory, tmp_path_factory.mktemp("full") / "stock")
        writes = iter(range(room))

        def fsync(_, writes=writes):
            if next(writes, None) is None:
                raise OSError(errno.ENOSPC, "No space left on device")

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(os, "fsync", fsync)
            code, printed = cli("check", copy, "--accept")
        if code == 0:
            break
        assert (code, "Free some disk space" in printed) == (1, True), printed
        assert not list(copy.rglob("*.tmp"))
        assert_recovers(cli, copy, before, after)
    assert room >= 8


@pytest.mark.parametrize(
    "damage",
    [lambda b: b"", lambda b: b[:-1], lambda b: b[:-9] + b"x" * 9, lambda b: b"\xff" * 99, None],
    ids=["empty", "cut", "changed", "noise", "removed"],
)
def test_each_damaged_file_of_results_is_made_again(catch_project, cli, damage):
    cli("check", catch_project, "--accept")
    folder = catch_project / "_results"
    tables = {path: path.read_bytes() for path in folder.glob("*.csv")}
    for path in [path for path in folder.rglob("*") if path.is_file()]:
        path.write_bytes(damage(path.read_bytes())) if damage else path.unlink()
        code, printed = cli("check", catch_project)
        assert code == 0, (path, printed)
        assert {path: path.read_bytes() for path in tables} == tables


def test_an_entry_that_is_lost_in_use_is_named(catch_project):
    update(catch_project)
    assessment = update(catch_project)
    shutil.rmtree(catch_project / "_results/cache")
    with pytest.raises(SharkCalcError, match="catch/base is gone"):
        assessment.output(Needs("catch"))


def test_two_commands_at_once_in_a_folder_with_spaces_and_accents(catch_project, start_cli, cli):
    directory = catch_project / "Évaluation du requin 鮫"
    shutil.copytree(catch_project, directory, ignore=shutil.ignore_patterns(directory.name))
    with one_at_a_time(directory, "run"):
        # A console that lacks these letters must not stop the command either.
        both = [start_cli("run", directory), start_cli("run", directory, PYTHONIOENCODING="ascii")]
        assert all("Waiting for another" in process.stdout.readline() for process in both)
    printed = [process.communicate()[0] for process in both]
    assert [process.returncode for process in both] == [0, 0], printed
    assert sorted(text.splitlines()[-1][:14] for text in printed) == [
        "0 analyses run",
        "2 analyses run",
    ]
    assert [cli("check", directory, *options)[0] for options in (["--accept"], [])] == [0, 0]


def test_a_read_only_folder_serves_what_is_current_and_explains_the_rest(catch_project, cli, edit):
    def read_only(*command):
        """Permissions do not bind an administrator, so the system's refusal is simulated."""

        def refuse(*_, **__):
            raise PermissionError(errno.EACCES, "Permission denied")

        opening, before = Path.open, kept_files(catch_project)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(os, "open", refuse)
            patch.setattr(
                Path, "open", lambda p, mode="r", **k: (opening if "r" in mode else refuse)(p, mode)
            )
            code, printed = cli(*command, catch_project)
        assert kept_files(catch_project) == before
        return code, "Give yourself write access" in printed

    assert [read_only("validate"), read_only("run")] == [(0, False), (1, True)]
    cli("check", catch_project, "--accept")
    cli("check", catch_project)
    assert [read_only("run"), read_only("check")] == [(0, False), (0, False)]
    edit(catch_project / "catch.csv", "40.0", "45.0")
    assert [read_only("check"), read_only("check", "--accept")] == [(1, True), (1, True)]


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("catch.csv", "2000,20.0", "2000,twenty"),
        ("assessment.yml", "sampler:", "sampler"),
        ("assessment.yml", "sampler:", "first_year: 1990, sampler:"),
    ],
    ids=["table", "settings", "analysis"],
)
def test_a_failed_run_leaves_no_table_of_the_last_one(simulated_stock, cli, edit, file, old, new):
    directory = simulated_stock(base="sampler: {monte_carlo_error: 0.1}")
    cli("check", directory, "--accept")
    assert len([*directory.glob("_results/*.csv")]) == 2
    edit(directory / file, old, new)
    assert cli("run", directory)[0] > 0
    assert not [*directory.glob("_results/*.csv"), *directory.glob("_results/*.txt")]


@pytest.mark.parametrize("windows_code", [5, 32])
@pytest.mark.parametrize("step", ["unlink", "replace"])
def test_a_file_that_excel_holds_is_to_be_closed(catch_project, cli, edit, step, windows_code):
    """Windows' refusal is simulated."""
    cli("run", catch_project)
    edit(catch_project / "catch.csv", "40.0", "45.0")
    allowed = getattr(Path, step)

    def refuse(*paths, **options):
        if paths[-1].name == "results.csv":
            error = PermissionError(errno.EACCES, "Access is denied")
            error.winerror = windows_code
            raise error
        return allowed(*paths, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, step, refuse)
        code, printed = cli("run", catch_project)
    assert (code, "results.csv" in printed, "Close the file" in printed) == (1, True, True), printed


@pytest.mark.skipif(not psutil.LINUX, reason="it counts the bytes that Linux reads")
@pytest.mark.parametrize("command", ["validate", "run", "check"])
def test_a_huge_input_is_refused_unread(catch_project, cli, command):
    os.truncate(catch_project / "catch.csv", 6_000_000_000)
    before = psutil.Process().io_counters().read_chars
    code, printed = cli(command, catch_project)
    assert (code, "6,000 MB, and the limit is 250 MB" in printed) == (2, True), printed
    assert psutil.Process().io_counters().read_chars - before < 100_000_000
