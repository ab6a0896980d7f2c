"""Which of its two forms a life-history file has."""

from pathlib import Path
from typing import Literal

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.cells import read_sheet
from shark_calc.inputs.schemas import load_schema
from shark_calc.inputs.settings import Table


def life_history_form(directory: Path, file: str) -> Literal["parameters", "by_age"]:
    """The key of the `life_history` section that should name this file, told from its header."""
    known = [*load_schema("life_history").columns, *load_schema("life_history_by_age").columns]
    header = read_sheet(directory, file, Table(file=file, source=file), known).cells.columns
    if "parameter" in header:
        return "parameters"
    if "age" in header:
        return "by_age"
    remedy = (
        'Give the columns "parameter" and "value", with a row for each parameter; or "age", '
        '"natural_mortality", "proportion_mature" and "fecundity", with a row for each age.'
    )
    raise InputError([Problem(file, "its header is not that of a life history.", remedy)])
