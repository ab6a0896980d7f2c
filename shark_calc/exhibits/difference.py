"""The difference between two assessments, as text and as a page for a reviewer."""

import html
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from shark_calc.audit.difference import Difference
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.table import build_table

_LINES_SHOWN = 20
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>What changed</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 62rem; margin: auto; padding: 1rem; }}
table {{ width: 100% !important; font-size: 14px !important; }}
tbody th {{ overflow-wrap: anywhere; border-right: 0 !important; }}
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
    moved = {
        title: [f"{r['Change']:>13}  {r['Result']}: {r['Before']} -> {r['After']}" for r in rows]
        for title, rows in _moved(difference).items()
    }
    for title, lines in {"Inputs that changed": inputs, **moved, **_one_sided(difference)}.items():
        if lines:
            yield f"\n{title}:"
            yield from (f"  {line}" for line in lines[:_LINES_SHOWN])
        if len(lines) > _LINES_SHOWN:
            yield f"  ... and {len(lines) - _LINES_SHOWN:,} more on the page"


def difference_page(difference: Difference, before: str, after: str) -> str:
    """One HTML file that needs no other."""
    tables = {
        "Inputs that changed": difference.inputs.rename(columns=str.title).to_dict("records"),
        **{t: [{"Run": run} for run in runs] for t, runs in _one_sided(difference).items()},
        **_moved(difference),
    }
    parts = [
        f"<p>From <code>{html.escape(before)}</code> to <code>{html.escape(after)}</code>.</p>",
        f"<p>{_summary(difference)}</p>",
        "<p>A result is named analysis/run/quantity/year or age/statistic. Its change is a share "
        "of its earlier value or, for a probability, in percentage points.</p>",
    ]
    parts += [
        f"<h2>{title}</h2>\n{build_table(rows).gt.as_raw_html()}"
        for title, rows in tables.items()
        if rows
    ]
    return _PAGE.format(body="\n".join(parts))


def _summary(difference: Difference) -> str:
    return (
        f"Inputs changed: {len(difference.inputs):,}. Results moved by more than their numerical "
        f"or Monte Carlo error: {len(difference.moved):,}; not moved: {difference.unchanged:,}."
    )


def _moved(difference: Difference) -> dict[str, list[dict[str, str]]]:
    rows = [_result_row(row) for row in difference.moved.itertuples()]
    return {
        "Stock status": [row for row in rows if row["Result"].startswith("status/")],
        "Results that moved, largest first": rows,
    }


def _result_row(row: Any) -> dict[str, str]:
    # Four digits, or as many more as tell the two values apart.
    digits = next((n for n in range(4, 9) if f"{row.before:.{n}g}" != f"{row.after:.{n}g}"), 4)
    if row.is_probability:
        change = f"{format_number(100 * row.change, '+.1f')} points"
    else:
        change = format_number(row.change, "+,.1%") if row.before else "from 0"
    return {
        "Result": row.Index,
        "Before": f"{format_number(row.before, f'{digits}s')} {row.unit_before}".strip(),
        "After": f"{format_number(row.after, f'{digits}s')} {row.unit_after}".strip(),
        "Change": change,
    }


def _one_sided(difference: Difference) -> dict[str, list[str]]:
    return {
        "New results": _by_run(difference.added),
        "Results no longer computed": _by_run(difference.removed),
    }


def _by_run(addresses: Sequence[str]) -> list[str]:
    counts = Counter("/".join(address.split("/")[:2]) for address in addresses)
    return [f"{run} ({count})" for run, count in counts.items()]
