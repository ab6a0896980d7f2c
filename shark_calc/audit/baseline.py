"""The accepted results, probes and statuses, as files in the project."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from shark_calc.assessment.results_table import by_address
from shark_calc.csv_text import without_formulas
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table

RESULTS = Table(file="data/baseline.csv", source="accepted").of_kind("baseline")
PROBES = Table(file="data/baseline-probes.csv", source="accepted").of_kind("baseline")
STATUSES = Table(file="data/baseline-ledger.csv", source="accepted").of_kind("baseline_ledger")
_PROBLEMS_SHOWN = 5  # Nobody mends a written file cell by cell.


def read_accepted(directory: Path, table: Table) -> pd.DataFrame | None:
    """One of the three tables, if the project has it. Results and probes are by address."""
    if not (directory / table.file).exists():
        return None
    try:
        rows = read_table(directory, table)
    except InputError as error:
        remedy = "Restore this file from version control, or remove it and run `check --accept`."
        first = error.problems[:_PROBLEMS_SHOWN]
        raise InputError(replace(problem, remedy=remedy) for problem in first) from None
    return without_formulas(rows) if table is STATUSES else as_accepted(rows)


def as_accepted(results: pd.DataFrame) -> pd.DataFrame:
    """Results under the addresses that they have in a file, where no name is a formula."""
    return by_address(without_formulas(results))
