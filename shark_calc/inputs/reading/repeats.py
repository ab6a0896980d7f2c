"""A year on several rows: a typo, or a long table whose columns have other names."""

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.vocabulary import words

_PARTS_OF_A_YEAR = {"month", "season", "seas", "quarter", "qtr", "semester"}
_LABELS = {"fleet", "gear", "area", "region", "stratum", "series", "id", "code", *_PARTS_OF_A_YEAR}


def whole_year(text: str) -> str:
    return text.partition(".")[0]


def refuse_repeats(sheet: Sheet, names: str, values: str) -> None:
    """`names` and `values` are the columns that a long table of this kind has."""
    cells = sheet.cells
    if "year" not in cells:
        return
    cells = cells.assign(year=cells["year"].map(whole_year))[cells["year"] != ""]
    keys = ["year", names] if names in cells else ["year"]
    if not cells.duplicated(keys).any():
        return
    for header in cells.columns.drop([*keys, values, "cv", "se_log", "unit"], errors="ignore"):
        if _is_label(cells[header]) and not cells.duplicated([*keys, header]).any():
            raise InputError([_unnamed_series(sheet, header, names, values)])
    first: dict[tuple[str, ...], int] = {}
    problems = []
    for line, *key in cells[keys].itertuples():
        if first.setdefault(tuple(key), line) != line:
            message = f"{' of '.join(filter(None, key))} is also on line {first[tuple(key)]}."
            remedy = f'Keep one row for it, or give each its own name in a column "{names}".'
            problems.append(Problem(sheet.file, message, remedy, line, "year"))
    raise InputError(problems)


def value_candidates(sheet: Sheet, *others: str) -> list[str]:
    """The columns of numbers, which could hold a long table's values."""
    cells = sheet.cells.drop(columns=["year", "cv", "se_log", *others], errors="ignore")
    return [str(header) for header, texts in cells.items() if not _is_label(texts)]


def how_to_rename(renames: dict[str, str]) -> str:
    """A remedy, from the header in the file of each column of the schema."""
    steps = " and ".join(f'"{header}" to "{name}"' for name, header in renames.items())
    mapping = ", ".join(f'{name}: "{header}"' for name, header in renames.items())
    return f"Rename {steps}. In a project, `columns: {{{mapping}}}` on this table does the same."


def _is_label(texts: pd.Series) -> bool:
    is_text = pd.to_numeric(texts, errors="coerce").isna().all()
    is_named = bool(_LABELS.intersection(words(str(texts.name)))) and texts.duplicated().any()
    return bool((texts != "").all() and (is_text or is_named))


def _unnamed_series(sheet: Sheet, header: str, names: str, values: str) -> Problem:
    if names in sheet.cells or _PARTS_OF_A_YEAR.intersection(words(header)):
        message = f'a year is on several rows, one for each "{header}".'
        combine = "Add them up to" if values == "catch" else "Standardize them to"
        remedy = f'{combine} one row a year, or give each its own name in a column "{names}".'
        return Problem(sheet.file, message, remedy, column=header)
    renames = {names: header}
    if values not in sheet.cells and (candidates := value_candidates(sheet, header)):
        renames[values] = candidates[0]
    message = f'a year is on several rows, and "{header}" seems to name the {names}.'
    return Problem(sheet.file, message, how_to_rename(renames), column=header)
