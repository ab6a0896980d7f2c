"""A stock of 40 invented females, for which R gives A50 = 11.148 years and Linf = 248.67 cm."""

from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from shark_calc import Report
from shark_calc.inputs.problems import InputError

STATED = {"maximum_age": 30, "litter_size": 8, "reproductive_cycle": 2, "age_50_mature": 11}


@pytest.fixture
def fish():
    return pd.read_csv(Path(__file__).with_name("specimens.csv"))


@pytest.fixture
def assess(make_project, own_cache):
    """Run a life history. `table` and `section` are more settings; a `None` unstates a value."""

    def run(fish=None, table="", section="", by_age=None, **stated):
        given = {"natural_mortality": 0.1, **STATED, **stated}
        rows = "".join(f"{name},{value}\n" for name, value in given.items() if value is not None)
        files = {"life.csv": f"parameter,value\n{rows}"}
        text = f"life_history:\n  parameters: {{file: life.csv, source: invented}}\n  {section}\n"
        for key, data, more in (("specimens", fish, table), ("by_age", by_age, "")):
            if data is not None:
                files[f"{key}.csv"] = data if isinstance(data, str) else data.to_csv(index=False)
                text += f"  {key}: {{file: {key}.csv, source: invented, {more}}}\n"
        report = Report.open(make_project(text, files))
        output = report.output("life_history")
        growth = output.state.female_growth
        return SimpleNamespace(
            report=report,
            output=output,
            a50=output.number("age_at_maturity"),
            linf=growth and growth.linf_cm,
            warnings="\n".join(report.assessment.warnings),
        )

    return run


@pytest.fixture
def refusal(assess):
    """The text of the input error that a life history gets."""

    def run(*arguments, **stated):
        with pytest.raises(InputError) as error:
            assess(*arguments, **stated)
        return str(error.value)

    return run
