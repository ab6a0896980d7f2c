"""The difference between two assessments, as text and as a page for a reviewer."""

import html
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from shark_calc.audit.difference import FAILED, Difference
from shark_calc.audit.drift import STANDARD_ERRORS
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.table import build_table

Rows = list[dict[str, str]]
_LINES_SHOWN = 20
_RATIOS = {"depletion": "B/K", "stock_ratio": "B/Bmsy", "f_ratio": "F/Fmsy"}
_AT_A_PROXY = " (with a proxy in place of MSY)"
_FAILED_CHECKS = "Checks of convergence and priors that either side failed"
_STATUS = {
    "year//value": ("Last year", ".0f"),
    "stock_ratio//estimate": ("B/Bmsy", ".2f"),
    "f_ratio//estimate": ("F/Fmsy", ".2f"),
    "overfished//probability": ("P(overfished)", ".2f"),
    "overfishing//probability": ("P(overfishing)", ".2f"),
}
# These swing widely, and would bury the estimates in a list by size.
_DIAGNOSTIC = re.compile(r"^diagnostics/|/(from_priors|sampled|cv)$")
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>What changed</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 62rem; margin: auto; padding: 1rem; }}
table {{ width: 100% !important; font-size: 14px !important; }}
tbody th {{ border-right: 0 !important; }}
.inputs tbody th, .inputs td {{ overflow-wrap: anywhere; }}
thead th {{ font-weight: 600 !important; }}
.gt_row {{ padding-block: 3px !important; }}
</style>
</head>
<body><main>
<h1>What changed</h1>
{body}
</main></body>
</html>
"""


def difference_text(difference: Difference) -> Iterator[str]:
    yield _summary(difference)
    inputs = [
        f"{r.where}: {r.before} -> {r.after}" for r in difference.inputs.itertuples(index=False)
    ]
    status = [
        f"{row.pop('Run')}: {'; '.join(f'{name} {both}' for name, both in row.items())}"
        for row in _status(difference, "->")
    ]
    moved = {
        title: [f"{r['Change']:>13}  {name}: {r['Before']} -> {r['After']}" for name, r in rows]
        for title, rows in _moved(difference).items()
    }
    checks = [
        f"{r['Run']}: {r['Check']}: {r['Before']} -> {r['After']}" for r in _checks(difference)
    ]
    parts = {
        "Inputs that changed": inputs,
        _FAILED_CHECKS: checks,
        **_warnings(difference),
        "Stock status": status,
        **moved,
    }
    for title, lines in (parts | _one_sided(difference)).items():
        if lines:
            yield f"\n{title}:"
            yield from (f"  {line}" for line in lines[:_LINES_SHOWN])
        if len(lines) > _LINES_SHOWN:
            yield f"  ... and {len(lines) - _LINES_SHOWN:,} more on the page"


def difference_page(difference: Difference, before: str, after: str) -> str:
    """One HTML file that needs no other."""
    tables = {
        "Inputs that changed": difference.inputs.rename(columns=str.title).to_dict("records"),
        _FAILED_CHECKS: _checks(difference),
        **{t: list(map(_placed, texts)) for t, texts in _warnings(difference).items()},
        "Stock status": _status(difference, "→"),
        **{t: [{"Run": run} for run in runs] for t, runs in _one_sided(difference).items()},
        **{t: [_named(a) | row for a, row in rows] for t, rows in _moved(difference).items()},
    }
    parts = [
        f"<p>From <code>{html.escape(before)}</code> to <code>{html.escape(after)}</code>. "
        f"{_summary(difference)}</p>",
        f"<p>A result has moved if it differs by more than {STANDARD_ERRORS} times "
        "its numerical or Monte Carlo error. The change is a share of the earlier value or, for a "
        "probability, in percentage points. Status is shown whether it moved or not; in models "
        "with ages, B is spawning biomass or output.</p>",
    ]
    parts += [
        f'<section class="{title.split()[0].lower()}"><h2>{title}</h2>\n'
        f"{build_table(rows).gt.as_raw_html()}</section>"
        for title, rows in tables.items()
        if rows
    ]
    return _PAGE.format(body="\n".join(parts))


def _summary(difference: Difference) -> str:
    before, after = _failures(difference.failed_checks)
    return (
        f"Inputs changed: {len(difference.inputs):,}. Results that moved: "
        f"{len(difference.moved):,}; that did not: {difference.unchanged:,}. "
        f"Failed checks: {before} before, {after} after. "
        f"New warnings: {len(difference.new_warnings)}."
    )


def _checks(difference: Difference) -> Rows:
    """Those whose verdict changed come first."""
    rows = difference.failed_checks.rename(columns=str.title).to_dict("records")
    rows.sort(key=lambda row: row["Before"] == row["After"])
    return [row | {"Run": _words(row["Run"])} for row in rows]


def _warnings(difference: Difference) -> dict[str, list[str]]:
    return {"New warnings": difference.new_warnings, "Warnings that went": difference.gone_warnings}


def _placed(warning: str) -> dict[str, str]:
    place, _, text = warning.partition(": ")
    return {"Where": place, "Warning": text} if text else {"Where": "", "Warning": warning}


def _status(difference: Difference, arrow: str) -> Rows:
    runs = dict.fromkeys(address.split("/")[1] for address in difference.status.index)
    checks = difference.failed_checks
    return [
        {"Run": _words(run) + (_AT_A_PROXY if run in difference.proxy_runs else "")}
        | {
            label: f" {arrow} ".join(
                "none" if pd.isna(value) else format_number(value, spec)
                for value in difference.status.reindex([f"status/{run}/{name}"]).iloc[0]
            )
            for name, (label, spec) in _STATUS.items()
        }
        | {"Failed checks": f" {arrow} ".join(map(str, _failures(checks[checks["run"] == run])))}
        for run in runs
    ]


def _failures(checks: pd.DataFrame) -> list[int]:
    return [(checks[side] == FAILED).sum() for side in ("before", "after")]


def _moved(difference: Difference) -> dict[str, list[tuple[str, dict[str, str]]]]:
    rows = [(str(row.Index), _values(row)) for row in difference.moved.itertuples()]
    return {
        "Results that moved, largest first": [r for r in rows if not _DIAGNOSTIC.search(r[0])],
        "CVs and diagnostics that moved": [r for r in rows if _DIAGNOSTIC.search(r[0])],
    }


def _named(address: str) -> dict[str, str]:
    analysis, run, *quantity, key, statistic = address.split("/")
    name = _RATIOS.get(written := "/".join(quantity), written)
    parts = (name, key, "" if statistic == "value" else statistic.replace("cv", "CV"))
    return {
        "Run": _words(f"{analysis}.{run}"),
        "Result": ", ".join(filter(None, parts)).replace("_", " "),
    }


def _words(run: str) -> str:
    return run.replace("_", " ").replace(".", ", ").capitalize()


def _values(row: Any) -> dict[str, str]:
    # Four digits, or as many more as tell the two values apart.
    digits = next((n for n in range(4, 9) if f"{row.before:.{n}g}" != f"{row.after:.{n}g}"), 4)
    if row.is_probability:
        change = f"{format_number(100 * row.change, '+.1f')} points"
    elif row.unit_after == "year":
        change = f"{format_number(row.after - row.before, '+.0f')} years"
    else:
        change = format_number(row.change, "+,.1%") if row.before else "from 0"
    return {
        "Before": _amount(row.before, row.unit_before, digits),
        "After": _amount(row.after, row.unit_after, digits),
        "Change": change,
    }


def _amount(value: float, unit: str, digits: int) -> str:
    if unit == "year":
        return f"{value:.0f}"
    return f"{format_number(value, f'{digits}s')} {unit}".strip()


def _one_sided(difference: Difference) -> dict[str, list[str]]:
    return {
        "New results": _by_run(difference.added),
        "Results no longer computed": _by_run(difference.removed),
    }


def _by_run(addresses: Sequence[str]) -> list[str]:
    counts = Counter("/".join(address.split("/")[:2]) for address in addresses)
    return [f"{run} ({count})" for run, count in counts.items()]
