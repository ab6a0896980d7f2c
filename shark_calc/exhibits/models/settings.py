"""The settings of any model, from the validated values, so that defaults show too."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.models.runs import find_run, section_runs
from shark_calc.exhibits.models.setting_words import CHOICES, LABELS
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.words import heading, listed
from shark_calc.inputs.settings import BASE, Section

Row = dict[Any, Any]
# The table of priors or of projections gives these.
_ELSEWHERE = {
    *("label", "priors", "pup_survival", "historical_catch", "fleets"),
    *("projection.catch_multiples", "projection.reference_catch", "projection.horizons"),
}


def settings_table(report: Report, analysis: str) -> TableExhibit:
    """Every setting that acts on the base run, and those that each other run changes."""
    runs = {name: list(_rows(report, analysis, name)) for name in section_runs(report, analysis)}
    return changes_table(report, analysis, runs)


def changes_table(
    report: Report, analysis: str, runs: Mapping[str, list[Row]], notes: Sequence[str] = ()
) -> TableExhibit:
    """The base's rows, then each other run's where they differ. The first cell names a row."""
    settings, base = section_runs(report, analysis), runs[BASE]
    stub, value, *_ = base[0]
    known = {(row[stub], row[value]) for row in base}
    table = [{"Run": settings[BASE].label, **row} for row in base]
    for name, rows in runs.items():
        kept = {row[stub] for row in rows}
        changed = [row for row in rows if (row[stub], row[value]) not in known]
        changed += [{stub: row[stub], value: "Not used"} for row in base if row[stub] not in kept]
        table += [{"Run": settings[name].label, **row} for row in changed]
    if len(runs) == 1:
        return build_table(base, notes=notes)
    return build_table(table, group="Run", notes=[*notes, "Other runs list only what they change."])


def _rows(report: Report, analysis: str, scenario: str) -> Iterator[Row]:
    settings = section_runs(report, analysis)[scenario]
    worked_out = _worked_out(report, analysis, scenario)
    found = {key: (value, is_stated) for key, value, is_stated in _flattened(settings)}
    if analysis == "catch_free":
        mcmc = report.project.sections[analysis].mcmc  # type: ignore[attr-defined]
        found["mcmc.runs"] = scenario in mcmc.runs, "runs" in mcmc.model_fields_set
        sampler = _flattened(mcmc, "mcmc.") if scenario in mcmc.runs else ()
        found |= {key: (value, stated) for key, value, stated in sampler if key != "mcmc.runs"}
    values = {key: worked_out.get(key, value) for key, (value, _) in found.items()}
    for key, value in values.items():
        if value not in (None, [], {}) and _acts(report, key, values):
            yield {
                "Setting": LABELS.get(key, key),
                "Value": _text(key, value),
                "Origin": "Stated" if found[key][1] else "Default",
            }


def _flattened(section: Section, prefix: str = "") -> Iterator[tuple[str, Any, bool]]:
    """Each dotted key, its value, and whether assessment.yml states it."""
    for name, value in section:
        if prefix + name in _ELSEWHERE:
            continue
        if isinstance(value, Section):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value, value is not None and name in section.model_fields_set


def _worked_out(report: Report, analysis: str, scenario: str) -> dict[str, Any]:
    """The values that a run took from the data or from another analysis."""
    run, settings = find_run(report, analysis, scenario), section_runs(report, analysis)[scenario]
    fit = run.output.frames["fit"]
    values: dict[str, Any] = {
        "series": list(fit["series"].unique()),
        "first_year": run.first_year,
        "last_year": run.last_year,
    }
    if analysis == "catch_free":
        beliefs = settings.relative_biomass.items()
        values["relative_biomass"] = {year: b.value for year, b in beliefs if b.cv is None}
        values["modern_year"] = settings.modern_year or int(fit["year"].min())
        return values
    values["catch"] = section_runs(report, "catch")[settings.catch].label
    if analysis == "age_structured":
        catch = report.output("catch", settings.catch).frames["catch"]
        values["msy.year"] = settings.msy.year or int(catch["year"][catch["catch"] > 0].max())
        values["catch_in"] = "numbers" if settings.counts_catch(report.stock.unit) else "weight"
    elif settings.bmsy_over_k == "life_table":
        values["bmsy_over_k"] = f"{run.output.state.curve.bmsy_over_k:.3f}, from the life table"
    return values


def _acts(report: Report, key: str, values: Mapping[str, Any]) -> bool:
    """False for a setting that this project, or another setting, leaves without effect."""
    match key:
        case "catch":
            return len(report.scenarios("catch")) > 1
        case "use_effort":
            return report.has("effort")
        case "likelihood.variance_factor":
            return values["likelihood.weighting"] in ("equal", "input_cv")
        case "projection.autocorrelation" | "projection.feedback":
            return bool(values["projection.process_sd"])
        case "monte_carlo_error":
            return bool(values["estimate"] == "posterior")
    return True


def _text(key: str, value: Any) -> str:
    match value:
        case bool():
            return "Yes" if value else "No"
        case str():
            return CHOICES.get(key, {}).get(value, value)
        case dict():
            return listed(f"{heading(name)}: {_text(key, item)}" for name, item in value.items())
        case list():
            return listed(value)
    return str(value) if key.endswith("year") else format_number(value, ",.10g")
