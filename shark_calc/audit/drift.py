"""Comparing today's results and ledger with the accepted ones."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shark_calc.assessment.results_table import by_address, results_csv
from shark_calc.audit.ledger import PLACE_COLUMNS
from shark_calc.files import write_atomically
from shark_calc.inputs.problems import InputError
from shark_calc.inputs.settings import Table
from shark_calc.inputs.tables import read_table

BASELINE = Table(file="data/baseline.csv", source="accepted").of_kind("baseline")
ACCEPTED_LEDGER = Table(file="data/baseline-ledger.csv", source="accepted").of_kind(
    "baseline_ledger"
)
RELATIVE_ERROR = 1e-6
ABSOLUTE_ERROR = 1e-9
# Another machine's draws are independent of ours, and thousands of results are compared: at five
# standard errors, chance alone fails about one check in a thousand.
STANDARD_ERRORS = 5
_PROBABILITY = r"/(?:p_[^/]*|probability)$|/p_value/"
_PROBLEMS_SHOWN = 5  # Nobody mends a written file cell by cell.


def compare_results(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The results that are new, gone or moved by more than their error, largest change first.

    `change` is a share of the old value. For a probability it is the plain difference, since one
    that grows from a millionth to a thousandth has hardly moved.
    """
    both = before.add_suffix("_before").join(after.add_suffix("_after"), how="outer")
    old, new = both["value_before"], both["value_after"]
    noise = np.hypot(both["mc_error_before"], both["mc_error_after"])
    allowed = RELATIVE_ERROR * old.abs() + ABSOLUTE_ERROR + STANDARD_ERRORS * noise
    units = both["unit_before"].fillna(""), both["unit_after"].fillna("")
    is_probability = both.index.str.contains(_PROBABILITY)
    change = (new - old) / old.abs().mask(is_probability, 1)
    moved = pd.DataFrame({"before": old, "after": new, "change": change})
    moved = moved.assign(unit_before=units[0], unit_after=units[1], is_probability=is_probability)
    moved = moved[~((new - old).abs() <= allowed) | (units[0] != units[1])]
    return moved.sort_values("change", key=abs, ascending=False, kind="stable")


def find_drift(directory: Path, results: pd.DataFrame, ledger: pd.DataFrame) -> list[str]:
    """One line for each change since the baseline was accepted. Before the first, none."""
    if not any((directory / table.file).exists() for table in (BASELINE, ACCEPTED_LEDGER)):
        return []
    baseline = by_address(_accepted(directory, BASELINE, results))
    accepted = _accepted(directory, ACCEPTED_LEDGER, ledger)
    return [*_ledger_changes(accepted, ledger), *_result_changes(baseline, results)]


def accept(directory: Path, results: pd.DataFrame, ledger: pd.DataFrame) -> None:
    write_atomically(directory / BASELINE.file, results_csv(results))
    if len(ledger):
        statuses = ledger[[*PLACE_COLUMNS, "published", "status"]]
        text = statuses.to_csv(index=False, lineterminator="\n")
        write_atomically(directory / ACCEPTED_LEDGER.file, text)
    else:
        (directory / ACCEPTED_LEDGER.file).unlink(missing_ok=True)


def _accepted(directory: Path, table: Table, current: pd.DataFrame) -> pd.DataFrame:
    if not (directory / table.file).exists():
        return current.iloc[:0]
    try:
        return read_table(directory, table)
    except InputError as error:
        remedy = "Restore this file from version control, or remove it and run `check --accept`."
        first = error.problems[:_PROBLEMS_SHOWN]
        raise InputError(replace(problem, remedy=remedy) for problem in first) from None


def _result_changes(baseline: pd.DataFrame, results: pd.DataFrame) -> Iterator[str]:
    for row in compare_results(baseline, results).itertuples():
        if np.isnan(row.before):
            yield f"{row.Index}: new ({row.after:.8g})"
        elif np.isnan(row.after):
            yield f"{row.Index}: no longer computed (was {row.before:.8g})"
        else:
            was, now = f"{row.before:.8g} {row.unit_before}", f"{row.after:.8g} {row.unit_after}"
            change = f" ({row.change:+.2%})" if row.before and not row.is_probability else ""
            yield f"{row.Index}: {was.strip()} -> {now.strip()}{change}"


def _ledger_changes(accepted: pd.DataFrame, ledger: pd.DataFrame) -> Iterator[str]:
    before, after = _statuses(accepted), _statuses(ledger)
    for place in before | after:
        if before.get(place) != after.get(place):
            yield f"{place}: {before.get(place, 'absent')} -> {after.get(place, 'absent')}"


def _statuses(ledger: pd.DataFrame) -> dict[str, str]:
    rows = ledger[[*PLACE_COLUMNS, "published", "status"]].fillna("").itertuples(index=False)
    return {
        ", ".join(filter(None, place)): f"{status} (printed {published})"
        for *place, published, status in rows
    }
