"""Yearly series as one long table that remembers its cells' places, and their CVs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.headers import plain
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.repeats import refuse_repeats, whole_year

Place = tuple[str, int | None, str]


@dataclass
class LongTable:
    """`cells` is indexed by position. `places` holds the cells that are not where they seem."""

    file: str
    cells: pd.DataFrame
    lines: Sequence[int]
    places: dict[tuple[int, str], Place] = field(default_factory=dict)

    def locate(self, problem: Problem) -> Problem:
        """A problem of `cells`, moved to the file, line and column that the user can see."""
        if problem.line is None:
            return problem
        here = (self.file, self.lines[problem.line], problem.column)
        file, line, column = self.places.get((problem.line, problem.column or ""), here)
        return replace(problem, file=file, line=line, column=column)


def join_cvs(table: LongTable, errors: Sheet, every_series: Iterable[str]) -> None:
    """Add the "cv" column from a file of its own, matched by year and series and never by order.

    `every_series` has those of the file of indices that were not chosen, too.
    """
    cells = errors.cells
    if "cv" in table.cells:
        message = f"{table.file} has CVs too."
        raise InputError([Problem(errors.file, message, "Keep the CVs in one of the two files.")])
    if "year" not in cells or "year" not in table.cells:
        file = table.file if "year" in cells else errors.file
        remedy = "Add it: the two files are joined on year."
        raise InputError([Problem(file, "this column is missing.", remedy, column="year")])
    if "series" in cells and "cv" not in cells:
        remedy = f'Name the column of CVs "cv". The header has: {", ".join(cells)}.'
        raise InputError([Problem(errors.file, "this column is missing.", remedy, column="cv")])
    refuse_repeats(errors, "series", "cv")
    named = list(table.cells["series"].unique())
    # Names such as "Age 1" and "Age 1+" must match to the letter.
    offered = {*cells.get("series", cells.columns)}
    is_clear = all(len({*map(plain, names)}) == len(names) for names in (named, offered))
    spelt = plain if is_clear else str
    taken = {*map(spelt, ("year", "cv", *named, *every_series))}
    strays = sorted(name for name in offered if spelt(name) not in taken)
    lacking = [name for name in named if spelt(name) not in map(spelt, offered)]
    if strays and lacking and ("series" in cells or "cv" not in cells):
        raise InputError(_unmatched(table.file, errors.file, name, strays) for name in lacking)
    found: dict[tuple[str, str], tuple[str, int, str]] = {}
    for line, row in cells.to_dict("index").items():
        for header in ["cv"] if "cv" in cells else cells.columns.drop("year"):
            lone = named[0] if len(named) == 1 else ""
            series = row.get("series", lone) if header == "cv" else header
            found[whole_year(row["year"]), spelt(series)] = (row[header], line, header)
    texts = []
    for position, row in table.cells.to_dict("index").items():
        absent = ("", None, f"{row['series']} in {row['year']}")
        text, line, header = found.get((whole_year(row["year"]), spelt(row["series"])), absent)
        texts.append(text if row.get("index") else "")
        table.places[position, "cv"] = (errors.file, line, header)
    table.cells["cv"] = texts


def _unmatched(index_file: str, cv_file: str, series: str, strays: list[str]) -> Problem:
    nearest = '" or "'.join(get_close_matches(series, strays, n=1) or strays)
    message = f'it has no CVs for "{series}", but has "{nearest}", which {index_file} lacks.'
    return Problem(cv_file, message, f'Rename that to "{series}", or else remove it.')


def cvs_of_log_errors(written: pd.Series) -> pd.Series:
    """A lognormal index with log-scale standard error s has the CV sqrt(exp(s²) - 1).

    A cell that is not such an error stays as it is, for the schema to report.
    """
    errors = pd.to_numeric(written, errors="coerce")
    cvs = np.sqrt(np.expm1(errors.where(errors.between(0, 20)) ** 2))
    return cvs.map(repr).where(cvs > 0, written)
