"""Tables of life-history parameters."""

from collections.abc import Iterator
from typing import Any

from shark_calc.exhibits.biology.specimens import specimen_rows
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.life_parameters import DEFINITIONS, SEXES, LifeParameters
from shark_calc.inputs.sections import life_history, mortality

_COLUMNS = {"female": "Females", "male": "Males", "": "Both"}
_HEADINGS = ("Group", "Parameter", *_COLUMNS.values(), "Source")


def parameter_table(report: Report) -> TableExhibit:
    """Every parameter in use, by sex and with its source; then any fits to specimens."""
    settings = report.project.section(life_history.Settings)
    rows, fits = list(_parameter_rows(report)), list(specimen_rows(report))
    if fits:
        rows = [{"Group": "In use", **row} for row in rows] + fits
    headings = [h for h in _HEADINGS if any(h in row for row in rows)]
    notes = ["The other rates are given age by age."] if settings.by_age else []
    if fits or report.output("life_history").state.female_growth:
        notes.append(_measures(settings.lengths))
    ordered = ({heading: row.get(heading) for heading in headings} for row in rows)
    return build_table(ordered, group="Group" if fits else None, notes=notes)


def _parameter_rows(report: Report) -> Iterator[dict[str, Any]]:
    output = report.output("life_history")
    used, results = output.frames["parameters"], {result.name for result in output.results}
    for name in DEFINITIONS:
        if (given := used[used["parameter"] == name]).empty:
            continue
        cells = {
            _COLUMNS[sex]: report.value(f"life_history/base/{name}/{sex}/value", _spec(value))
            for sex, value in zip(given["sex"], given["value"], strict=True)
        }
        yield {"Parameter": _label(name), **cells, "Source": "; ".join(given["reference"].unique())}
        ages = {
            _COLUMNS[sex]: report.value(f"life_history/base/{result}", ".1f")
            for sex in SEXES
            if (result := f"age_at_length/{name}_{sex}/value") in results
        }
        if ages:
            yield {"Parameter": "Age at that length (years)", **ages, "Source": "Growth curve"}


def other_stocks_table(report: Report) -> TableExhibit:
    """The parameters of the stocks that the mortality estimates are compared with."""
    stocks = report.project.section(mortality.Settings).other_stocks.values()
    given = {s.label: LifeParameters.from_table(report.project.read(s.parameters)) for s in stocks}
    rows = []
    for name in DEFINITIONS:
        cells = {
            label: format_number(values[name], _spec(values[name])) if name in values else None
            for label, values in given.items()
        }
        if any(cells.values()):
            rows.append({"Parameter": _label(name), **cells})
    notes = [f"{stock.label}: {_measures(stock.lengths).lower()}" for stock in stocks]
    return build_table(rows, notes=notes)


def _label(name: str) -> str:
    label, unit, *_ = DEFINITIONS[name]
    return f"{label} ({unit})" if unit else label


def _spec(value: float) -> str:
    """A stated value keeps its digits; a fitted or derived one is rounded."""
    return "g" if float(f"{value:.6g}") == value else "3s"


def _measures(lengths: life_history.Lengths) -> str:
    if lengths.needs_conversion or lengths.relation_unit != "cm":
        weight = f"{lengths.weight or lengths.growth} length in {lengths.relation_unit}"
        return f"Growth is in {lengths.growth} length, and weight is from {weight}."
    return f"Lengths are {lengths.growth} lengths."
