"""Reading a table and checking it against its schema."""

import csv
from pathlib import Path

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.schemas import load_schema
from shark_calc.inputs.settings import Table
from shark_calc.inputs.table_checks import checked


def read_table(directory: Path, table: Table) -> pd.DataFrame:
    """The table, typed and valid, indexed by the line of the file that each row is on."""
    return checked(read_cells(directory, table), load_schema(table.kind), table.file)


def read_cells(directory: Path, table: Table) -> pd.DataFrame:
    """The table's cells as text, indexed by line."""
    try:
        with (directory / table.file).open(encoding="utf-8-sig", newline="") as stream:
            reader = csv.reader(stream)
            rows = {}
            for row in filter(any, reader):
                rows[reader.line_num] = [cell.strip() for cell in row]
    except (OSError, UnicodeError, csv.Error) as error:
        remedy = "Check the path in assessment.yml, and save the file as UTF-8 CSV."
        raise InputError([Problem(table.file, f"it cannot be read ({error}).", remedy)]) from None
    if len(rows) < 2:
        raise InputError([Problem(table.file, "it has no rows.", "Add a header and the data.")])
    header = rows.pop(min(rows))
    if ragged := [line for line, row in rows.items() if len(row) != len(header)]:
        message = f"this row does not have the header's {len(header)} cells."
        raise InputError(
            Problem(table.file, message, "Quote any cell that holds a comma.", line)
            for line in ragged
        )
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=header, dtype=str)
