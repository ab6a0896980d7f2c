"""What was read from another program's files, as tables that have passed their schemas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.schemas import load_schema, run_kind

LINE = "line"
_PROBLEMS_SHOWN = 3  # Nobody mends a program's file cell by cell.


@dataclass(frozen=True)
class ProgramOutput:
    """`tables` are by name, each from `checked_table`. `facts` are single numbers and words."""

    tables: Mapping[str, pd.DataFrame]
    facts: Mapping[str, Any]
    warnings: Sequence[str] = ()

    def frames(self, file: str) -> dict[str, pd.DataFrame]:
        """All of it as tables, for the drift check and `diff`."""
        known = {name: str(value) for name, value in self.facts.items() if value is not None}
        facts = pd.DataFrame(known.items(), columns=["fact", "value"])
        return {"facts": checked_table("facts", facts, file), **self.tables}


def checked_table(name: str, frame: pd.DataFrame, file: str) -> pd.DataFrame:
    """The frame, typed by `schemas/run_<name>.yml`. An index named `LINE` places a fault."""
    from pandera.errors import SchemaErrors

    schema = load_schema(run_kind(name))
    lines = frame.index if frame.index.name == LINE else None
    try:  # A line may give many rows, and pandera cannot report a fault under a repeated label.
        valid = schema.validate(frame.reset_index(drop=True), lazy=True)
    except SchemaErrors as rejection:
        failures = rejection.failure_cases.sort_values("index", key=pd.isna, kind="stable")
        raise InputError(
            _problem(failure, schema.title, file, lines)
            for failure in failures.head(_PROBLEMS_SHOWN).to_dict("records")
        ) from None
    return valid[[column for column in schema.columns if column in valid]]


def _problem(failure: Mapping[Any, Any], title: str, file: str, lines: pd.Index | None) -> Problem:
    value, column = failure["failure_case"], str(failure["column"]).replace("_", " ")
    if "uniqueness" in failure["check"]:
        fault = f"a row is repeated ({column} {value})"
    elif pd.isna(value):
        fault = f"a value of “{column}” is missing or is not a number"
    else:
        fault = f"{value} is not a valid value of “{column}”"
    line = None if lines is None or pd.isna(row := failure["index"]) else int(lines[int(row)])
    remedy = "Check that the run ended normally, and use its files as the program wrote them."
    return Problem(file, f"in the {title[0].lower()}{title[1:]}, {fault}.", remedy, line)
