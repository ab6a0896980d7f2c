from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real data with known answers, which may not be shipped."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data sets are not beside this checkout, in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def dusky():
    """The shipped assessment's `Report`, brought up to date."""
    from shark_calc import Report

    return Report.open(ROOT)


@pytest.fixture
def make_project(tmp_path):
    """Write a project from its sections, as YAML text, and its files by name."""

    def make(sections="", files=None):
        header = "format: 1\nstock: {name: test shark}\n"
        for name, text in {"assessment.yml": header + sections, **(files or {})}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path

    return make


@pytest.fixture
def cli(capsys):
    """Run `shark-calc` in this process; gives its exit status and all that it printed."""
    from shark_calc.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return stop.value.code, printed.out + printed.err

    return run
