"""Comparing today's results, probes and ledger with the accepted ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from shark_calc.assessment.results_table import results_csv
from shark_calc.audit import baseline
from shark_calc.audit.ledger import PLACE_COLUMNS, accepted_statuses
from shark_calc.audit.probes import CHECKSUM, GIVEN, OUTLINE
from shark_calc.csv_text import csv_text
from shark_calc.files import remove_file, write_atomically

RELATIVE_ERROR = 1e-6
ABSOLUTE_ERROR = 1e-9
# Another machine's draws are independent of ours, and thousands of results are compared: at five
# standard errors, chance alone fails about one check in a thousand.
STANDARD_ERRORS = 5
GIVEN_ERROR = 1e-13  # An input is only read and written, to `_PROBE_DIGITS` digits.
_PROBE_DIGITS = 15
_PROBABILITY = r"/(?:p_[^/]*|probability)$|/p_value/"


@dataclass(frozen=True)
class Drift:
    """A line for each change, and for each result that the package has added since."""

    changes: list[str]
    additions: list[str]
    unchecked_probes: int


def compare_results(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The results that are new, gone or moved by more than their error, largest change first.

    `change` is a share of the old value. For a probability it is the plain difference, since one
    that grows from a millionth to a thousandth has hardly moved.
    """
    both = before.add_suffix("_before").join(after.add_suffix("_after"), how="outer")
    old, new = both["value_before"], both["value_after"]
    noise = np.hypot(both["mc_error_before"], both["mc_error_after"])
    allowed = RELATIVE_ERROR * old.abs() + ABSOLUTE_ERROR + STANDARD_ERRORS * noise
    is_given = both.index.str.endswith(f"/{GIVEN}")
    allowed = allowed.mask(is_given, GIVEN_ERROR * old.abs())
    units = both["unit_before"].fillna(""), both["unit_after"].fillna("")
    is_probability = both.index.str.contains(_PROBABILITY)
    change = (new - old) / old.abs().mask(is_probability, 1)
    moved = pd.DataFrame({"before": old, "after": new, "change": change})
    moved = moved.assign(unit_before=units[0], unit_after=units[1], is_probability=is_probability)
    moved = moved[~((new - old).abs() <= allowed) | (units[0] != units[1])]
    return moved.sort_values("change", key=abs, ascending=False, kind="stable")


def find_drift(
    directory: Path, results: pd.DataFrame, probes: pd.DataFrame, ledger: pd.DataFrame
) -> Drift:
    """What has changed since the baseline was accepted.

    A new result is a change only if the project has asked for it. If its outline is as it was, or
    the baseline is too old to say, the result came with a later release.
    """
    old_results = baseline.read_accepted(directory, baseline.RESULTS)
    old_probes = baseline.read_accepted(directory, baseline.PROBES)
    old_statuses = baseline.read_accepted(directory, baseline.STATUSES)
    if old_results is None:
        return Drift([], [], 0)
    moved = compare_results(old_results, baseline.as_accepted(results))
    probed = compare_results(
        probes.iloc[:0] if old_probes is None else old_probes, baseline.as_accepted(probes)
    )
    is_asked_for = OUTLINE in probed.dropna(subset="before").index
    probed = probed.drop(OUTLINE, errors="ignore")
    is_added, is_unchecked = (t["before"].isna() & (not is_asked_for) for t in (moved, probed))
    is_given = probed.index.str.endswith(f"/{GIVEN}")
    is_read = probed.index.str.endswith(f"/{CHECKSUM}/{GIVEN}")
    changes = [
        *_reading_changes(probed[is_read & ~is_unchecked]),
        *_lines(probed[is_given & ~is_read & ~is_unchecked]),
        *_ledger_changes(old_statuses, accepted_statuses(ledger)),
        *_lines(moved[~is_added]),
        *_lines(probed[~is_given & ~is_unchecked], " at fixed points"),
    ]
    return Drift(changes, [*_lines(moved[is_added])], int(is_unchecked.sum()))


def accept(
    directory: Path, results: pd.DataFrame, probes: pd.DataFrame, ledger: pd.DataFrame
) -> None:
    write_atomically(directory / baseline.RESULTS.file, results_csv(results))
    if len(ledger):
        write_atomically(directory / baseline.STATUSES.file, csv_text(accepted_statuses(ledger)))
    else:
        remove_file(directory / baseline.STATUSES.file)
    write_atomically(directory / baseline.PROBES.file, results_csv(probes, _PROBE_DIGITS))


def _lines(moved: pd.DataFrame, where: str = "") -> Iterator[str]:
    for row in moved.itertuples():
        digits = _PROBE_DIGITS if row.Index.endswith(f"/{GIVEN}") else 8
        before, after = f"{row.before:.{digits}g}", f"{row.after:.{digits}g}"
        if np.isnan(row.before):
            yield f"{row.Index}{where}: new ({after})"
        elif np.isnan(row.after):
            yield f"{row.Index}{where}: no longer computed (was {before})"
        else:
            was, now = f"{before} {row.unit_before}", f"{after} {row.unit_after}"
            change = f" ({row.change:+.2%})" if row.before and not row.is_probability else ""
            yield f"{row.Index}{where}: {was.strip()} -> {now.strip()}{change}"


def _reading_changes(checksums: pd.DataFrame) -> Iterator[str]:
    """A line for each run of another program whose files now read otherwise."""
    for run, rows in checksums.groupby(lambda address: "/".join(address.split("/")[:2])):
        if rows["before"].isna().all() or rows["after"].isna().all():
            change = "new values are read" if rows["before"].isna().all() else "no longer read"
        else:
            change = "other values are read"
        tables = sorted({address.split("/")[2].partition(".")[0] for address in rows.index})
        yield f"{run}: {change} ({', '.join(tables).replace('_', ' ')})"


def _ledger_changes(accepted: pd.DataFrame | None, current: pd.DataFrame) -> Iterator[str]:
    before, after = {} if accepted is None else _statuses(accepted), _statuses(current)
    for place in before | after:
        if before.get(place) != after.get(place):
            yield f"{place}: {before.get(place, 'absent')} -> {after.get(place, 'absent')}"


def _statuses(ledger: pd.DataFrame) -> dict[str, str]:
    rows = ledger[[*PLACE_COLUMNS, "published", "status"]].fillna("").itertuples(index=False)
    return {
        ", ".join(filter(None, place)): f"{status} (printed {published})"
        for *place, published, status in rows
    }
