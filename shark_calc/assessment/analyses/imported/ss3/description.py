"""What an SS3 run measures and how it is built, in words."""

import re
from collections.abc import Iterator

from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.analyses.imported.ss3.bases import BratioBasis, FBasis
from shark_calc.assessment.fit_tables import SettingRow
from shark_calc.assessment.measures import UNSTATED_UNIT, Measures
from shark_calc.inputs.programs.output import ProgramOutput

_WEIGHT = r"(?i)(thousand |1000 ?)?(m?t|kt|(metric )?ton(ne)?s?|kg|lbs?|pounds)"
_CURVES = {
    "SR_BH_flat_steep": "Beverton-Holt, flat beyond the unfished level",
    "SR_BH_steep": "Beverton-Holt",
    "SR_Ricker": "Ricker",
    "SR_surv": "Survival-based",
    "SR_hockey": "Hockey stick",
}
COMPONENT_WORDS = {
    "Catch": "Catch",
    "Equil_catch": "Initial catch",
    "Survey": "Indices",
    "Discard": "Discards",
    "Mean_body_wt": "Mean weights",
    "Length_comp": "Lengths",
    "Age_comp": "Ages",
    "Size_at_age": "Size at age",
    "SizeFreq": "Other sizes",
    "Tag_comp": "Tags by fleet",
    "Tag_negbin": "Tags recaptured",
    "InitEQ_Regime": "Initial recruitment",
    "Forecast_Recruitment": "Forecast recruitment",
    "Parm_priors": "Priors",
    "Parm_softbounds": "Soft bounds",
    "Parm_devs": "Parameter deviations",
    "Crash_Pen": "Crash penalty",
}


def measures(output: ProgramOutput, options: ImportOptions, basis: FBasis, proxy: str) -> Measures:
    is_weight = output.facts["spawning_output"] == "biomass"
    name = "spawning biomass" if is_weight else "spawning output"
    return Measures(
        stock_size=name + _of_whom(output),
        stock_unit=options.unit if is_weight else options.spawning_unit or UNSTATED_UNIT,
        stock_symbol="SSB" if is_weight else "S",
        fishing=basis.words,
        catch_unit=options.unit,
        proxy=proxy,
    )


def _of_whom(output: ProgramOutput) -> str:
    """Given weights at age may hold the share of females already."""
    share = output.facts["share_that_spawns"]
    if output.facts["sexes"] == 2 or (share or 1) < 1:
        return " of females" if output.facts["spawning_output"] == "biomass" else ""
    if share == 1:
        return " of both sexes" if output.facts["spawning_output"] else ", summed over both sexes"
    return " of a one-sex model"


def unit_warnings(output: ProgramOutput, options: ImportOptions) -> Iterator[str]:
    kind, unit = output.facts["spawning_output"], options.spawning_unit
    if kind != "biomass" and not unit:
        what = "is not a weight" if kind else "may not be a weight"
        yield (
            f"Spawning output {what}, and Stock Synthesis prints no unit for it. Give the run's "
            '"spawning_unit". Where fecundity is in pups, that is "thousand pups".'
        )
    if kind == "numbers" and unit and re.fullmatch(_WEIGHT, unit):
        yield (
            f'Spawning output is labelled "{unit}", but fecundity in this run is not body weight. '
            'Check "spawning_unit": where fecundity is in pups, it is "thousand pups".'
        )
    if kind == "biomass" and unit and unit != options.unit:
        yield (
            f"Fecundity in this run is body weight, so spawning biomass is in {options.unit}, and "
            f'not "{unit}". Remove its "spawning_unit", or set it to null in a scenario.'
        )
    if kind != "biomass" and unit and unit.casefold() in ("pups", "eggs"):
        yield (
            f'Spawning output is labelled "{unit}", but Stock Synthesis counts animals in '
            f'thousands. Check "spawning_unit": it is usually "thousand {unit}".'
        )
    if output.facts["sexes"] == 1 and output.facts["share_that_spawns"] is None:
        yield (
            "The model has one sex. Its spawning output counts both sexes, unless the data file "
            "gives the number of sexes as -1, and the report does not show which."
        )


def setting_rows(
    output: ProgramOutput, basis: FBasis, bratio: BratioBasis, proxy: str
) -> Iterator[SettingRow]:
    facts, level = output.facts, "the proxy for MSY" if proxy else "MSY"
    parameters = output.tables.get("parameters")
    labels = [] if parameters is None else parameters["parameter"]
    curves = (words for key, words in _CURVES.items() if any(x.startswith(key) for x in labels))
    peeled = facts["end_year"] - facts["last_year"]
    rows = {
        "Version": "Not known" if "xx" in facts["version"] else facts["version"] or "Not known",
        "Years": f"{facts['first_year']} to {facts['last_year']}",
        "Years peeled": peeled or None,
        "Sexes": facts["sexes"],
        "Seasons": facts["seasons"],
        "Areas": facts["areas"],
        "Growth patterns": facts["patterns"],
        "Platoons": facts["platoons"],
        "Stock-recruit curve": next(curves, None),
        "Reference points": f"At a proxy for MSY: {proxy}" if proxy else "At MSY",
        "Fishing mortality": basis.words[0].upper() + basis.words[1:],
        "F in the run's own files": f"F {basis.printed_as(level)}",
        "Bratio in the run's own files": f"Spawning output {bratio.printed_as(level)}",
    }
    yield from (SettingRow(key, x, "The run") for key, x in rows.items() if x is not None)


def posterior_rows(draws: int, has_parameters: bool) -> Iterator[SettingRow]:
    sampled = "History, reference points" + (", parameters" if has_parameters else "")
    rest = "" if has_parameters else ", parameters"
    yield SettingRow(f"{sampled} and forecast", f"Medians of {draws:,} MCMC draws", "The run")
    yield SettingRow(f"Fits{rest} and likelihood", "From Report.sso, not the draws", "The run")


def component_words(component: str) -> str:
    name, *method = re.split(r"_(\d+)$", component)
    words = COMPONENT_WORDS.get(name, name.replace("_", " "))
    return f"{words}, method {method[0]}" if method else words
