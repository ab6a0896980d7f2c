"""Yearly series, long or with a column each, as one long table that remembers its cells' places."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

import numpy as np
import pandas as pd

from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.reading.headers import plain, split_unit
from shark_calc.inputs.reading.layout import Sheet

# For each kind of table that may be wide: the column of names, and the column of values.
SERIES_COLUMNS = {"catch": ("fleet", "catch"), "indices": ("series", "index")}
Place = tuple[str, int | None, str]
_ERRORS = ("cv", "se", "sd", "log", "var", "variance", "lcl", "ucl", "lower", "upper")
_SUMS = ("total", "totalcatch", "sum", "all")
_OF_OTHER_KIND = {"catch": ("index", "cpue"), "indices": ("catch", "catches", "landings")}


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


def as_long(sheet: Sheet, kind: str, only: Sequence[str] | None) -> LongTable:
    names, values = SERIES_COLUMNS[kind]
    cells = sheet.cells
    headers = [h for h in cells if h != "year"]
    if not only and not is_long(sheet, kind, only):
        _refuse_other_kind(sheet, headers, kind)
    _refuse_repeats(sheet, [names] if names in cells else [])
    parts = {h: split_unit(h) if kind == "catch" else (h, "") for h in headers}
    if is_long(sheet, kind, only):
        header = next((h for h in headers if plain(parts[h][0]) == values), values)
        if header != values and "unit" not in cells:
            cells = cells.rename(columns={header: values}).assign(unit=parts[header][1])
        if only and names in cells:
            cells = cells[cells[names].isin(_chosen(sheet, only, cells[names].unique()))]
        elif only:
            _chosen(sheet, only, [header, values] if kind == "catch" else [])
        if kind == "indices" and names not in cells:
            cells = cells.assign(series="Index")
        return LongTable(sheet.file, cells.reset_index(drop=True), list(cells.index))
    cv_headers = _cv_headers(headers) if kind == "indices" else {}
    headers = [h for h in headers if h not in cv_headers.values()]
    headers = _chosen(sheet, only, headers) if only else headers
    if kind == "catch" and len(headers) > 1:
        _refuse_sums(sheet, {h: parts[h][0] for h in headers})
    if not only:
        _refuse_errors(sheet, headers, kind)
    stacked = pd.concat(
        cells[["year"]].assign(
            **{names: parts[h][0], values: cells[h]},
            **({"cv": cells.get(cv_headers.get(h, ""), "")} if cv_headers else {}),
            unit=parts[h][1],
            _header=h,
        )
        for h in headers
    )
    if kind == "indices":
        stacked = stacked[stacked[values] != ""]
    places: dict[tuple[int, str], Place] = {
        (position, column): (sheet.file, line, name)
        for position, (line, header) in enumerate(stacked.pop("_header").items())
        for column, name in (
            *((column, header) for column in (names, values, "unit")),
            ("cv", cv_headers.get(header, header)),
        )
    }
    if not stacked["unit"].any():
        del stacked["unit"]
    return LongTable(sheet.file, stacked.reset_index(drop=True), list(stacked.index), places)


def is_long(sheet: Sheet, kind: str, only: Sequence[str] | None) -> bool:
    names, values = SERIES_COLUMNS[kind]
    headers = {plain(split_unit(header)[0]) for header in sheet.cells} - {"year"}
    if not headers or "year" not in sheet.cells or names in headers:
        return True
    return values in headers and not (only and kind == "catch" and "unit" not in headers)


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
    _refuse_repeats(errors, ["series"] if "series" in cells else [])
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
            found[_year(row["year"]), spelt(series)] = (row[header], line, header)
    texts = []
    for position, row in table.cells.to_dict("index").items():
        absent = ("", None, f"{row['series']} in {row['year']}")
        text, line, header = found.get((_year(row["year"]), spelt(row["series"])), absent)
        texts.append(text if row.get("index") else "")
        table.places[position, "cv"] = (errors.file, line, header)
    table.cells["cv"] = texts


def _unmatched(index_file: str, cv_file: str, series: str, strays: list[str]) -> Problem:
    nearest = '" or "'.join(get_close_matches(series, strays, n=1) or strays)
    message = f'it has no CVs for "{series}", but has "{nearest}", which {index_file} lacks.'
    return Problem(cv_file, message, f'Rename that to "{series}", or else remove it.')


def cvs_from_log_errors(table: LongTable) -> None:
    """A lognormal index with log-scale standard error s has the CV sqrt(exp(s²) - 1)."""
    written = table.cells.pop("se_log") if "se_log" in table.cells else None
    if written is not None and "cv" not in table.cells:
        errors = pd.to_numeric(written, errors="coerce")
        cvs = np.sqrt(np.expm1(errors.where(errors.between(0, 20)) ** 2))
        table.cells["cv"] = cvs.map(repr).where(cvs > 0, written)
        for position, line in enumerate(table.lines):
            table.places[position, "cv"] = (table.file, line, "se_log")


def _year(text: str) -> str:
    return text.partition(".")[0]


def _chosen(sheet: Sheet, wanted: Sequence[str], present: Iterable[str]) -> list[str]:
    names = list(present)
    spellings = {plain(split_unit(n)[0]): n for n in names} | {plain(n): n for n in names}
    if absent := [name for name in wanted if plain(name) not in spellings]:
        raise InputError(
            Problem(sheet.file, f'it has no series "{name}".', suggest(name, names))
            for name in absent
        )
    return list(dict.fromkeys(name if name in names else spellings[plain(name)] for name in wanted))


def _refuse_repeats(sheet: Sheet, by: list[str]) -> None:
    if "year" not in sheet.cells:
        return
    keys = sheet.cells[["year", *by]].assign(year=sheet.cells["year"].map(_year))
    first: dict[tuple[str, ...], int] = {}
    problems = []
    for line, *key in keys[keys["year"] != ""].itertuples():
        if first.setdefault(tuple(key), line) != line:
            message = f"{' of '.join(filter(None, key))} is also on line {first[tuple(key)]}."
            problems.append(Problem(sheet.file, message, "Keep one row for it.", line, "year"))
    if problems:
        raise InputError(problems)


def _cv_headers(headers: Sequence[str]) -> dict[str, str]:
    """For each index of a wide table, the header of its CVs: "A CV", "cv_A" or, if alone, "cv"."""
    spelt = {plain(header): header for header in headers}
    lone = ["cv"] if len(headers) == 2 else []
    return {
        header: spelt[twin]
        for header in headers
        for twin in (*lone, f"cv{plain(header)}", f"{plain(header)}cv")
        if spelt.get(twin, header) != header and header != "cv"
    }


def _refuse_errors(sheet: Sheet, headers: Sequence[str], kind: str) -> None:
    """A column of errors must not pass for one more series. But "SE" may be a fleet's region."""
    owners = {*map(plain, headers), *([""] if kind == "indices" else [])}
    for header in headers:
        words = re.split(r"[\W_]+", header.casefold())
        rest = plain("".join(word for word in words if word not in _ERRORS))
        is_twin = rest != plain(header) and rest in owners
        if len(headers) > 1 and (is_twin or "cv" in words):
            message = "this looks like the error of a series, and not a series."
            remedy = (
                'Name an index\'s CVs after it, such as "Survey CV", or list the columns to read '
                'as the table\'s "only" (--series or --catch-column in `new`).'
            )
            raise InputError([Problem(sheet.file, message, remedy, column=header)])


def _refuse_other_kind(sheet: Sheet, headers: Sequence[str], kind: str) -> None:
    """A column of catches must not pass for an index, nor the reverse."""
    for header in headers:
        if plain(split_unit(header)[0]) in _OF_OTHER_KIND[kind]:
            message = f"this file is read as the {kind}, but this column's name says otherwise."
            remedy = (
                "Check that the files of catch and indices are not swapped. If they are not, list "
                'the columns to read as the table\'s "only" (--series or --catch-column in `new`).'
            )
            raise InputError([Problem(sheet.file, message, remedy, column=header)])


def _refuse_sums(sheet: Sheet, names: dict[str, str]) -> None:
    for header, name in names.items():
        if plain(name) in _SUMS:
            message = "this looks like the sum of the others, and would be counted twice."
            remedy = 'List the columns to read as the table\'s "only" (--catch-column in `new`).'
            raise InputError([Problem(sheet.file, message, remedy, column=header)])
