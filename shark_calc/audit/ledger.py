"""Every published result beside its computed twin."""

import pickle
from collections.abc import Mapping
from typing import Any

import pandas as pd

from shark_calc.assessment.cache import Cache, cache_key
from shark_calc.assessment.code_hash import code_hash
from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.manifest import LEDGER_FILE, RESULTS_FILE, file_hash
from shark_calc.assessment.output import Output
from shark_calc.audit import baseline
from shark_calc.audit.printed import parse_printed
from shark_calc.csv_text import csv_text, without_formula, without_formulas
from shark_calc.files import write_if_changed
from shark_calc.inputs.problems import InputError, Problem, suggest
from shark_calc.inputs.project import open_project

STATUSES = ("reproduced", "differs", "erratum", "transcribed")
PLACE_COLUMNS = ["source", "item", "row", "column"]
FILE_COLUMNS = [*PLACE_COLUMNS, "published", "computed", "status", "reason"]
_DETAIL_COLUMNS = ["result", "tolerance", "printed_value", "allowance", "noisy", "file", "line"]
_NOT_COMPUTED = "not computed"
NOISE_NOTE = "Its Monte Carlo error is over a third of the tolerance."


class _UnusableRowError(Exception):
    """Holds the column, the message and the remedy."""


def current_ledger(assessment: Assessment) -> pd.DataFrame:
    """The columns of `ledger.csv`, which this writes, and the details of each comparison."""
    directory = assessment.project.directory
    published = {t.file: file_hash(directory / t.file) for t in assessment.project.published_tables}
    code = code_hash([__name__, "shark_calc.inputs.tables"])
    results = file_hash(directory / RESULTS_FILE)
    key = cache_key(f"{assessment.keys}{results}{published}{code}")
    cache = Cache.of(directory, "ledger")
    if (stored := cache.load(key)) is None:
        stored = Output(frames={"ledger": _build(assessment)})
        cache.store(key, pickle.dumps(stored))
        cache.keep_only({key})
    ledger = stored.frames["ledger"]
    _refuse_unknown_results(assessment, ledger)
    write_if_changed(directory / LEDGER_FILE, csv_text(ledger[FILE_COLUMNS], 8))
    return ledger


def accepted_statuses(ledger: pd.DataFrame) -> pd.DataFrame:
    """The ledger as a baseline records it."""
    status = ledger["status"].mask(_lacks_twin(ledger), _NOT_COMPUTED)
    return without_formulas(ledger[[*PLACE_COLUMNS, "published"]].assign(status=status))


def _lacks_twin(ledger: pd.DataFrame) -> pd.Series:
    return (ledger["result"] != "") & ledger["computed"].isna()


def _refuse_unknown_results(assessment: Assessment, ledger: pd.DataFrame) -> None:
    """A result that the baseline knew has been lost, which is drift. Any other is mistyped."""
    if (lacking := ledger[_lacks_twin(ledger)]).empty:
        return
    directory, known, places = assessment.project.directory, set[str](), set[tuple[str, ...]]()
    if (results := baseline.read_accepted(directory, baseline.RESULTS)) is not None:
        known = {*results.index}
    if (statuses := baseline.read_accepted(directory, baseline.STATUSES)) is not None:
        lost = statuses.loc[statuses["status"] == _NOT_COMPUTED, PLACE_COLUMNS]
        places = {*lost.fillna("").itertuples(index=False, name=None)}
    problems = []
    for row in lacking.to_dict("records"):
        address = "/".join(map(without_formula, row["result"].split("/")))
        if address in known or tuple(without_formula(row[c]) for c in PLACE_COLUMNS) in places:
            continue
        run = "/".join(row["result"].split("/")[:2]) + "/"
        near = [address for address in assessment.results.index if address.startswith(run)]
        remedy = suggest(row["result"], near) if near else "Restore that run, or remove the row."
        message = f'no analysis gives "{row["result"]}".'
        problems.append(Problem(row["file"], message, remedy, row["line"], "result"))
    if problems:
        raise InputError(problems)


def _build(assessment: Assessment) -> pd.DataFrame:
    # The assessment's own copy of the published tables may be as old as the start of its run.
    project = open_project(assessment.project.directory)
    project.check_published()
    results = assessment.results.to_dict("index")
    entries: list[dict[str, Any]] = []
    problems: list[Problem] = []
    places: dict[tuple[str, ...], str] = {}
    for table in project.published_tables:
        rows = project.read(table).fillna("") if table.kind == "published" else pd.DataFrame()
        for line, row in rows.to_dict("index").items():
            place = tuple(row[column] for column in PLACE_COLUMNS)
            try:
                if places.setdefault(place, table.file) != table.file:
                    raise _UnusableRowError("row", f"it is also in {places[place]}.", "Keep one.")
                entries.append(row | _judge(row, results) | {"file": table.file, "line": line})
            except _UnusableRowError as error:
                column, message, remedy = error.args
                problems.append(Problem(table.file, message, remedy, line, column))
    if problems:
        raise InputError(problems)
    return pd.DataFrame(entries, columns=FILE_COLUMNS + _DETAIL_COLUMNS)


def _judge(row: Mapping[str, str], results: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    if not row["reason"] and (row["erratum"] or not row["result"]):
        remedy = "Give the evidence for the erratum, or the records that the value needs."
        raise _UnusableRowError("reason", "this cell is empty.", remedy)
    if not row["result"]:
        return {"status": "erratum" if row["erratum"] else "transcribed", "noisy": False}
    if not row["tolerance"]:
        raise _UnusableRowError("tolerance", "this cell is empty.", "Name the kind of comparison.")
    if (printed := parse_printed(row["published"], row["tolerance"])) is None:
        remedy = 'Write it like 0.10, <0.0001, 94% or, for a direction, "decreasing".'
        raise _UnusableRowError("published", f'"{row["published"]}" cannot be compared.', remedy)
    if (result := results.get(row["result"])) is None:
        return {"status": "differs", "reason": "this result is no longer computed", "noisy": False}
    scale = 100 if printed.is_percent and result["unit"] != "%" else 1
    computed = scale * result["value"]
    in_percent = printed.is_percent or result["unit"] == "%"
    allowance = printed.allowance(row["tolerance"], scale * result["rounding"], in_percent)
    if printed.agrees(computed, allowance):
        status, reason = "reproduced", ""
    else:
        status, reason = "erratum" if row["erratum"] else "differs", row["reason"] or "unexplained"
    noisy = not printed.bound and scale * result["mc_error"] > allowance / 3
    return {
        "computed": computed,
        "status": status,
        "reason": f"{reason.rstrip('.')}. {NOISE_NOTE}".lstrip(". ") if noisy else reason,
        "printed_value": None if printed.bound else printed.value,
        "allowance": allowance,
        "noisy": noisy,
    }
