import pytest

from shark_calc import Report
from shark_calc.errors import SharkCalcError


@pytest.fixture
def assess(make_project):
    """The report of a project. In its settings, `<name>` stands for the table `name.csv`."""

    def run(sections, **tables):
        for name in tables:
            sections = sections.replace(f"<{name}>", f"{{file: {name}.csv, source: test}}")
        files = {f"{name}.csv": text for name, text in tables.items()}
        return Report.open(make_project(sections, files))

    return run


@pytest.fixture
def refusal(assess):
    """The message with which a project is refused."""

    def run(sections, **tables):
        with pytest.raises(SharkCalcError) as error:
            assess(sections, **tables)
        return str(error.value)

    return run
