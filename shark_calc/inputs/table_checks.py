"""Typing a table's cells and explaining what its schema rejects.

Beside pandera's own rules, a schema's `metadata` may hold:

- `remedies`: by column, what to do about a bad value. `{year}` stands for that cell of the row.
- `labels`: the columns of names, in which two spellings of one name are refused.
- `consecutive`: a `column` that may have no gaps, within each group of the optional `by` columns.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.reading.numerals import as_numbers

if TYPE_CHECKING:
    from pandera.pandas import Column, DataFrameSchema

_RULES = {
    "greater_than": "above {min_value}",
    "greater_than_or_equal_to": "at least {min_value}",
    "less_than": "below {max_value}",
    "less_than_or_equal_to": "at most {max_value}",
    "in_range": "between {min_value} and {max_value}",
}
_REMARKS = 'A remark goes in a column of its own, or on a line that begins with "#".'


def checked(cells: pd.DataFrame, schema: "DataFrameSchema", file: str) -> pd.DataFrame:
    """`cells` (text, indexed by line) as typed columns, or an error with every problem."""
    if problems := list(_header_problems(cells, schema, file)):
        raise InputError(problems)
    cells = cells.astype(str)
    frame = cells.mask(cells == "")
    for name, column in schema.columns.items():
        if name in frame and is_number(column):
            frame[name] = as_numbers(frame[name])
            problems += _number_problems(cells[name], frame[name], column, file)
    unreadable = {(problem.line, problem.column) for problem in problems}
    problems += [
        problem
        for problem in _rule_problems(frame, cells, schema, file)
        if (problem.line, problem.column) not in unreadable
    ]
    problems += [] if problems else _gap_problems(frame, schema, file)
    if problems:
        raise InputError(sorted(problems, key=lambda problem: problem.line or 0))
    whole = [name for name, column in schema.columns.items() if name in frame and _is_whole(column)]
    return frame.astype({name: "Int64" if schema.columns[name].nullable else int for name in whole})


def _is_whole(column: "Column") -> bool:
    return str(column.dtype).lower().startswith("int")


def is_number(column: "Column") -> bool:
    return _is_whole(column) or str(column.dtype).lower().startswith("float")


def _header_problems(
    cells: pd.DataFrame, schema: "DataFrameSchema", file: str
) -> Iterator[Problem]:
    for name, column in schema.columns.items():
        if column.required and name not in cells:
            remedy = f"Add it. {column.description} The header has: {', '.join(cells.columns)}."
            yield Problem(file, "this column is missing.", remedy, column=name)
    if not schema.strict:
        return
    for name in cells.columns:
        if name not in schema.columns:
            yield Problem(
                file, "this column is unknown.", suggest(name, schema.columns), column=name
            )


def _number_problems(
    text: pd.Series, numbers: pd.Series, column: "Column", file: str
) -> Iterator[Problem]:
    unreadable = (text != "") & ~np.isfinite(numbers)
    if _is_whole(column):
        unreadable |= (numbers % 1 > 0) | (numbers.abs() > 2**53)
    wanted = "a whole number" if _is_whole(column) else "a number"
    remedy = f"Write {wanted}{', or leave the cell empty' if column.nullable else ''}."
    for line, cell in text[unreadable].items():
        advice = f"{remedy} {_REMARKS}" if " " in cell else remedy
        yield Problem(file, f'"{cell}" is not {wanted}.', advice, line, column.name)


def _rule_problems(
    frame: pd.DataFrame, cells: pd.DataFrame, schema: "DataFrameSchema", file: str
) -> Iterator[Problem]:
    from pandera.errors import SchemaErrors

    # The cells are typed already, and a bad cell must not hide its column's other problems.
    rules = schema.update_columns(
        {name: {"dtype": None, "coerce": False} for name in schema.columns}
    )
    rules.coerce = False
    rules.unique = [name for name in schema.unique or () if name in frame] or None
    try:
        rules.validate(frame, lazy=True)
    except SchemaErrors as rejection:
        remedies = (schema.metadata or {}).get("remedies", {})
        for failure in rejection.failure_cases.to_dict("records"):
            name, line = failure["column"], failure["index"]
            if failure["check"] == "multiple_fields_uniqueness":
                continue
            message, remedy = _describe(failure, schema.columns[name], cells.at[line, name])
            if name in remedies:
                remedy = remedies[name].format_map(defaultdict(str, cells.loc[line].to_dict()))
            yield Problem(file, message, remedy, int(line), name)
        if rules.unique:
            yield from _repeat_problems(frame, cells, rules.unique, file)


def _describe(failure: dict[Any, Any], column: "Column", cell: str) -> tuple[str, str]:
    if failure["check"] == "not_nullable":
        return "this cell is empty.", f"Fill it in, or remove the row. {column.description}"
    if failure["check"] == "field_uniqueness":
        return f'"{cell}" appears more than once.', "Keep one row for it."
    check = column.checks[int(failure["check_number"])]
    if check.name == "isin":
        choices = map(str, check.statistics["allowed_values"])
        return f'"{cell}" is not a known choice.', suggest(cell, choices)
    rule = _RULES[check.name].format(**check.statistics) if check.name in _RULES else None
    noun = column.title or column.name.replace("_", " ")
    because = f" (it must be {rule})" if rule else ""  # Or else the description gives the form.
    return f"{cell} is not a valid {noun}{because}.", f"Correct it. {column.description}"


def _repeat_problems(
    frame: pd.DataFrame, cells: pd.DataFrame, keys: list[str], file: str
) -> Iterator[Problem]:
    for _, rows in frame[frame.duplicated(keys, keep=False)].groupby(keys, dropna=False):
        first, *repeats = rows.index
        what = ", ".join(f"{key} {cells.at[first, key]}" for key in keys)
        for line in repeats:
            message = f"{what} is also on line {first}."
            yield Problem(file, message, "Keep one row for it.", line, keys[0])


def _gap_problems(frame: pd.DataFrame, schema: "DataFrameSchema", file: str) -> Iterator[Problem]:
    if not (rule := (schema.metadata or {}).get("consecutive")):
        return
    name, by = rule["column"], [key for key in rule.get("by", ()) if key in frame]
    for _, rows in frame.groupby(by) if by else [(None, frame)]:
        values = rows[name].sort_values()
        for line, step in values.diff()[lambda steps: steps > 1].items():
            first, last = int(values[line] - step + 1), int(values[line] - 1)
            gap = f"{first}" if first == last else f"{first} to {last}"
            owner = "".join(f" of {rows.at[line, key]}" for key in by)
            remedy = "Add the missing rows. Write 0 only where the value was truly zero."
            yield Problem(file, f"there is no row{owner} for {gap}.", remedy, line, name)
