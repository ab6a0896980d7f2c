"""The settings that any model was fitted with, defaults included."""

from collections.abc import Iterator, Sequence
from numbers import Real
from typing import Any

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.models.runs import section_runs
from shark_calc.exhibits.models.setting_words import CHOICES, LABELS
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_table
from shark_calc.exhibits.words import listed
from shark_calc.headings import heading

Row = dict[Any, Any]
IN_PROJECTION_TABLE = {
    f"projection.{key}" for key in ("catch_multiples", "reference_catch", "horizons")
}


def settings_table(report: Report, analysis: str) -> TableExhibit:
    """Every setting that acts on the base run, and those that each other run changes."""
    runs = [(run.label, [*_rows(report, run.fit)]) for run in section_runs(report, analysis)]
    if not any(rows for _, rows in runs):
        return unavailable_table("This model lists no settings.")
    return changes_table(runs, ("Setting", "Value"))


def changes_table(
    runs: Sequence[tuple[str, list[Row]]], compared: tuple[str, str], notes: Sequence[str] = ()
) -> TableExhibit:
    """The first run's rows, then each other's where they differ in the `compared` name or value."""
    (base_label, base), (stub, value) = runs[0], compared
    if len(runs) == 1:
        return build_table(base, notes=notes)
    known = {(row[stub], row[value]) for row in base}
    table = [{"Run": base_label, **row} for row in base]
    for label, rows in runs:
        kept = {row[stub] for row in rows}
        changed = [row for row in rows if (row[stub], row[value]) not in known]
        changed += [{stub: row[stub], value: "Not used"} for row in base if row[stub] not in kept]
        table += [{"Run": label, **row} for row in changed]
    return build_table(table, group="Run", notes=[*notes, "Other runs list only what they change."])


def _rows(report: Report, fit: ModelFit) -> Iterator[Row]:
    catches = report.scenarios("catch")
    for key, value, origin in fit.settings[["value", "origin"]].itertuples():
        if key == "catch" and value in catches:
            if len(catches) == 1:
                continue
            value = report.settings(f"catch/{value}").label
        if key not in IN_PROJECTION_TABLE:
            yield {"Setting": LABELS.get(key, key), "Value": _text(key, value), "Origin": origin}


def _text(key: str, value: Any) -> str:
    match value:
        case bool():
            return "Yes" if value else "No"
        case dict():
            return listed(f"{heading(name)}: {_text(key, item)}" for name, item in value.items())
        case list() | tuple():
            return listed(value)
        case Real() if not key.endswith("year"):
            return format_number(float(value), ",.10g")
    return CHOICES.get(key, {}).get(str(value), str(value))
