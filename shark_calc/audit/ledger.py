"""Every published result beside its computed twin."""

import pickle
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from shark_calc.assessment.cache import RESULTS_FOLDER, Cache, digest
from shark_calc.assessment.code_hash import code_hash
from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.manifest import RESULTS_FILE, file_hash
from shark_calc.assessment.output import Output
from shark_calc.audit.printed import parse_printed
from shark_calc.files import write_if_changed
from shark_calc.inputs.problems import InputError, Problem, suggest

LEDGER_FILE = Path(RESULTS_FOLDER, "ledger.csv")
STATUSES = ("reproduced", "differs", "erratum", "transcribed")
PLACE_COLUMNS = ["source", "item", "row", "column"]
FILE_COLUMNS = [*PLACE_COLUMNS, "published", "computed", "status", "reason"]
_DETAIL_COLUMNS = ["result", "tolerance", "printed_value", "allowance", "noisy"]
NOISE_NOTE = "Its Monte Carlo error is over a third of the tolerance."


class _UnusableRowError(Exception):
    """Holds the column, the message and the remedy."""


def current_ledger(assessment: Assessment) -> pd.DataFrame:
    """The columns of `ledger.csv`, which this writes, and the details of each comparison."""
    directory = assessment.project.directory
    published = [file_hash(directory / t.file) for t in assessment.project.published_tables]
    code = code_hash([__name__, "shark_calc.inputs.tables"])
    results = file_hash(directory / RESULTS_FILE)
    key = digest(f"{assessment.keys}{results}{published}{code}")
    cache = Cache.of(directory, "ledger")
    if (stored := cache.load(key)) is None:
        stored = Output(frames={"ledger": _build(assessment)})
        cache.store(key, pickle.dumps(stored))
        cache.keep_only({key})
    ledger = stored.frames["ledger"]
    text = ledger[FILE_COLUMNS].to_csv(index=False, float_format="%.8g", lineterminator="\n")
    write_if_changed(directory / LEDGER_FILE, text)
    return ledger


def _build(assessment: Assessment) -> pd.DataFrame:
    project = assessment.project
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
                entries.append(row | _judge(row, results))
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
    if row["result"] not in results:
        run = "/".join(row["result"].split("/")[:2]) + "/"
        near = [address for address in results if address.startswith(run)]
        remedy = suggest(row["result"], near) if near else "Restore that run, or remove the row."
        raise _UnusableRowError("result", f'no analysis gives "{row["result"]}".', remedy)
    if not row["tolerance"]:
        raise _UnusableRowError("tolerance", "this cell is empty.", "Name the kind of comparison.")
    if (printed := parse_printed(row["published"], row["tolerance"])) is None:
        remedy = 'Write it like 0.10, <0.0001, 94% or, for a direction, "decreasing".'
        raise _UnusableRowError("published", f'"{row["published"]}" cannot be compared.', remedy)
    result = results[row["result"]]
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
