"""The difference between two assessments, as text and as a page for a reviewer."""

import html
from collections import Counter
from collections.abc import Iterator, Sequence

import pandas as pd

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
table {{ margin-left: 0 !important; font-size: 14px !important; }}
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
    moved = [
        f"{r['Change']:>9}  {r['Result']}: {r['Before']} -> {r['After']}"
        for r in _result_rows(difference.moved)
    ]
    for title, lines in {
        "Inputs that changed": inputs,
        "Results that moved, largest first": moved,
        **_one_sided(difference),
    }.items():
        if lines:
            yield f"\n{title}:"
            yield from (f"  {line}" for line in lines[:_LINES_SHOWN])
        if len(lines) > _LINES_SHOWN:
            yield f"  ... and {len(lines) - _LINES_SHOWN} more on the page"


def difference_page(difference: Difference, before: str, after: str) -> str:
    """One HTML file that needs no other."""
    is_status = difference.moved.index.str.startswith("status/")
    tables = {
        "Inputs that changed": difference.inputs.rename(columns=str.title).to_dict("records"),
        "Stock status": _result_rows(difference.moved[is_status]),
        "Results that moved, largest first": _result_rows(difference.moved),
        **{t: [{"Run": run} for run in runs] for t, runs in _one_sided(difference).items()},
    }
    parts = [f"<p>{html.escape(f'From {before} to {after}. {_summary(difference)}')}</p>"]
    parts += [
        f"<h2>{title}</h2>\n{build_table(rows).gt.as_raw_html()}"
        for title, rows in tables.items()
        if rows
    ]
    return _PAGE.format(body="\n".join(parts))


def _summary(difference: Difference) -> str:
    return (
        f"Inputs changed: {len(difference.inputs)}. Results moved by more than their numerical or "
        f"Monte Carlo error: {len(difference.moved)}; not moved: {difference.unchanged}."
    )


def _result_rows(moved: pd.DataFrame) -> list[dict[str, str]]:
    return [
        {
            "Result": row.Index,
            "Before": f"{format_number(row.before, '5s')} {row.unit_before}".strip(),
            "After": f"{format_number(row.after, '5s')} {row.unit_after}".strip(),
            "Change": format_number(row.change, "+,.1%") if row.before else "from 0",
        }
        for row in moved.itertuples()
    ]


def _one_sided(difference: Difference) -> dict[str, list[str]]:
    return {
        "New results": _by_run(difference.added),
        "Results no longer computed": _by_run(difference.removed),
    }


def _by_run(addresses: Sequence[str]) -> list[str]:
    counts = Counter("/".join(address.split("/")[:2]) for address in addresses)
    return [f"{run} ({count})" for run, count in counts.items()]
