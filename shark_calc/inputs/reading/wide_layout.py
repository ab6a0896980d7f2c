"""Reading a table of catch or indices that has a column for each fleet or series."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.column_uses import column_use
from shark_calc.inputs.reading.findings import AN_ERROR, Action, Finding
from shark_calc.inputs.reading.headers import plain, split_unit
from shark_calc.inputs.reading.layout import Sheet
from shark_calc.inputs.reading.long_table import LongTable, Place, cvs_of_log_errors
from shark_calc.inputs.reading.not_catch import not_catch
from shark_calc.inputs.reading.not_indices import error_column, not_indices
from shark_calc.inputs.reading.repeats import refuse_repeats
from shark_calc.inputs.reading.screening import Screen, by_year
from shark_calc.inputs.reading.series import SERIES_COLUMNS, chosen_names
from shark_calc.inputs.reading.vocabulary import INDEX_WORDS, words
from shark_calc.inputs.settings import Table

_OF_OTHER_KIND = {"catch": ("index", "cpue"), "indices": ("catch", "catches", "landings")}
# For each index: the header of its errors, and whether they are "cv" or "se_log".
Errors = dict[str, tuple[str, str]]


def read_wide(sheet: Sheet, table: Table, screen: Screen, with_cvs: Collection[str]) -> LongTable:
    """`with_cvs` has the `plain` names of the series that a file of CVs covers."""
    if table.kind == "indices" and "index" in sheet.written:  # "CPUE" is one index among several.
        sheet = replace(sheet, cells=sheet.cells.rename(columns={"index": sheet.written["index"]}))
    values = by_year(sheet.cells, sheet.cells.columns.drop("year"))
    texts = [str(h) for h in values if sheet.cells[h].any() and values[h].isna().all()]
    headers = [str(header) for header in values if header not in texts] or texts
    if not table.only:
        _refuse_other_kind(values[headers], table, screen)
    refuse_repeats(sheet, *SERIES_COLUMNS[table.kind])
    if texts := [header for header in texts if header not in headers]:
        screen.warn_of_unused(texts)
    errors = _cv_headers(headers) if table.kind == "indices" else {}
    headers = [h for h in headers if (h, "cv") not in errors.values()]
    headers = chosen_names(sheet, table.only, headers) if table.only else headers
    if table.kind == "catch":
        judged = [
            h for h in headers if not table.fleets_kept or split_unit(h)[0] in table.fleets_kept
        ]
        findings = not_catch(values[judged])
    else:
        weighted = {*errors, *(header for header in headers if plain(header) in with_cvs)}
        findings = not_indices(values[headers], True, weighted)
        if not table.only:
            findings = _with_errors_paired(findings, headers, errors, bool(table.cv_file))
        judged = headers = [h for h in headers if h not in (name for name, _ in errors.values())]
    left_out = screen.apply(findings, values[judged], {})
    headers = [header for header in headers if header not in left_out]
    errors = {header: errors[header] for header in headers if header in errors}
    for index, (header, form) in errors.items():
        use = f"CVs of {index}" if form == "cv" else f"log-scale standard errors of {index}"
        screen.describing.append(column_use(header, use, values[header], is_added=False))
    accounted = {*headers, *left_out, *(header for header, _ in errors.values())}
    for header in (str(header) for header in values if header not in accounted):
        screen.leave_out(header, values[header], "text" if header in texts else 'not in "only"')
        pair = error_column(header, headers) if table.kind == "indices" else None
        if pair and pair[0] not in errors and not table.cv_file:
            screen.warn(
                f'{table.file}: "{header}" is not used. To weight {pair[0]} by it, give its CVs '
                f'in a column "{pair[0]} CV", or do without "only".'
            )
    return _stacked(sheet, table.kind, headers, errors, screen)


def _stacked(
    sheet: Sheet, kind: str, headers: list[str], errors: Errors, screen: Screen
) -> LongTable:
    cells, (names, values) = sheet.cells, SERIES_COLUMNS[kind]
    parts = {h: split_unit(h) if kind == "catch" else (h, "") for h in headers}
    screen.headers |= {name: sheet.written.get(h, h) for h, (name, _) in parts.items()}
    _refuse_same_names(sheet, parts, screen)
    _refuse_some_units(sheet, {header: unit for header, (_, unit) in parts.items()})
    cvs = {
        index: cells[header] if form == "cv" else cvs_of_log_errors(cells[header])
        for index, (header, form) in errors.items()
    }
    stacked = pd.concat(
        cells[["year"]].assign(
            **{names: parts[h][0], values: cells[h]},
            **({"cv": cvs.get(h, "")} if cvs else {}),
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
            ("cv", errors.get(header, (header,))[0]),
        )
    }
    if not stacked["unit"].any():
        del stacked["unit"]
    if [name for name, _ in parts.values()] == [values] == ["catch"]:  # That names no fleet.
        screen.headers[""] = screen.headers[values]
        del stacked[names]
    return LongTable(sheet.file, stacked.reset_index(drop=True), list(stacked.index), places)


def _cv_headers(headers: Sequence[str]) -> Errors:
    """The CVs that are named after their index: "A CV", "cv_A" or, if alone, "cv"."""
    spelt = {plain(header): header for header in headers}
    lone = ["cv"] if len(headers) == 2 else []
    return {
        header: (spelt[twin], "cv")
        for header in headers
        for twin in (*lone, f"cv{plain(header)}", f"{plain(header)}cv")
        if spelt.get(twin, header) != header and header != "cv"
    }


def _with_errors_paired(
    findings: list[Finding], headers: list[str], errors: Errors, has_cv_file: bool
) -> list[Finding]:
    """Add to `errors` the columns whose index is plain. If all have some, the rest are spare."""
    stopped = {finding.name for finding in findings if finding.action is not Action.WARN}
    indices = [header for header in headers if header not in stopped]
    unpaired = []
    for finding in sorted(findings, key=lambda finding: "cv" not in words(finding.name)):
        pair = error_column(finding.name, indices) if finding.seems == AN_ERROR else None
        if pair and pair[0] not in errors and not has_cv_file:
            errors[pair[0]] = (finding.name, pair[1])
        else:
            unpaired.append(finding)
    are_spare = has_cv_file or all(index in errors for index in indices)
    return [
        replace(finding, action=Action.LEAVE_OUT)
        if are_spare and finding.seems == AN_ERROR and finding.action is Action.REFUSE
        else finding
        for finding in unpaired
    ]


def _refuse_other_kind(values: pd.DataFrame, table: Table, screen: Screen) -> None:
    """A file of catch must not pass for indices, nor the reverse, unless it plainly holds both."""
    headers = [str(header) for header in values]
    strays = [h for h in headers if plain(split_unit(h)[0]) in _OF_OTHER_KIND[table.kind]]
    if not strays:
        return
    if table.kind == "catch":
        has_own = len(not_catch(values.reset_index(drop=True))) < len(headers)
    else:
        has_own = any(INDEX_WORDS.intersection(words(header)) for header in headers)
    if not has_own:
        message = f"this file is read as the {table.kind}, but this column's name says otherwise."
        remedy = (
            "Check that the files of catch and indices are not swapped. If they are not, "
            + screen.how_to_choose()
        )
        raise InputError([Problem(table.file, message, remedy, column=strays[0])])


def _refuse_same_names(sheet: Sheet, parts: dict[str, tuple[str, str]], screen: Screen) -> None:
    """`parts` has the fleet and the unit in each header."""
    firsts: dict[str, str] = {}
    for header, (fleet, _) in parts.items():
        if (first := firsts.setdefault(fleet, header)) != header:
            message = f'this column and "{first}" both hold the catch of "{fleet}".'
            remedy = (
                "If they are different catches, give them different names. If not, remove one, or "
                + screen.how_to_choose([other for other in parts if other != header])
            )
            raise InputError([Problem(sheet.file, message, remedy, column=header)])


def _refuse_some_units(sheet: Sheet, units: dict[str, str]) -> None:
    for stated in [header for header, unit in units.items() if unit][:1]:
        message = f'this header has no unit, but "{stated}" has one.'
        problems = [
            Problem(sheet.file, message, f'Add its unit, as in "{h} ({units[stated]})".', column=h)
            for h, unit in units.items()
            if not unit
        ]
        if problems:
            raise InputError(problems)
