import pytest

from shark_calc import Report

REVIEW = "status: {}\ndiagnostics: {}\n"


@pytest.fixture
def imported(make_project, own_cache):
    """Open a project with this `imported` section. Write its runs under `tmp_path` first."""

    def open_with(runs, review=REVIEW):
        return Report.open(make_project(f"imported: {runs}\n{review}"))

    return open_with
