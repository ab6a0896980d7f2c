"""Stated parameters and earlier results, as the `life_history` section of a project."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import pandas as pd

from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.output import Output
from shark_calc.biology.life_history import Schedule
from shark_calc.errors import AnalysisError, ArgumentError
from shark_calc.inputs.life_parameters import DEFINITIONS
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.library.biology.specimen_fit import SpecimenFit
from shark_calc.library.biology.wording import OF_LIFE_HISTORY
from shark_calc.library.call import Call

Stated: TypeAlias = Mapping[str, float] | pd.Series | pd.DataFrame
_FITTERS = {"growth": "fit_growth", "maturity": "fit_maturity"}


def life_call(places: Mapping[str, str], phrases: Mapping[str, str]) -> Call:
    """A call with a function's own `places` of settings and `phrases`, and the life history's."""
    arguments = {"life_history": "parameters", "life_history.lengths": "lengths", "seed": "seed"}
    return Call({**arguments, **places}, {**phrases, **OF_LIFE_HISTORY})


def setting_places(root: str, settings: Mapping[str, Any]) -> dict[str, str]:
    """The keyword argument behind each dotted key below `root`."""
    # Or litter_size would be taken for a slip of litter_sd.
    for name in (name for name in settings if name in DEFINITIONS):
        raise ArgumentError(
            f"{name}: this is a parameter of the life history.\nPut it in `parameters`."
        )
    return {f"{root}.{name}": name for name in settings}


def as_rows(parameters: Stated) -> Any:
    """Numbers by name as a table of parameters, whose rows have those names as labels."""
    if isinstance(parameters, Mapping | pd.Series) and "parameter" not in parameters:
        names, values = list(parameters.keys()), [value for _, value in parameters.items()]
        return pd.DataFrame({"parameter": names, "value": values}, names, dtype=object)
    return parameters


def life_history(
    call: Call,
    parameters: Stated | None,
    growth: SpecimenFit | None,
    maturity: SpecimenFit | None,
    lengths: Mapping[str, str] | None,
) -> dict[str, Any]:
    """The section, but for its table by age."""
    headers = {str(name).casefold() for name in getattr(parameters, "columns", ())}
    if "age" in headers and "parameter" not in headers:
        raise ArgumentError("parameters: this is a table by age.\nPass it as by_age=.")
    section: dict[str, Any] = {} if lengths is None else {"lengths": lengths}
    if parameters is not None:
        section["parameters"] = call.table("parameters", as_rows(parameters), "life_history")
    if fits := _given(growth, maturity):
        section["specimens"] = _specimens(call, fits)
        section["use_fits"] = dict.fromkeys(_FITTERS, "always")
    return section


def run(call: Call, sections: Mapping[str, Any], seed: int = 1) -> dict[str, Output]:
    """Each section's output. A fit that was passed and cannot serve is an error."""
    outputs = call.run(call.project(sections, seed=seed))
    history = outputs[Needs("life_history")]
    if (fits := history.frames.get("fits")) is not None:
        for kind, group in fits.groupby("kind"):
            if kind != "growth" and isinstance(history.state.maturity, Schedule):
                message = "the proportion_mature column of `by_age` would replace it."
                raise InputError([Problem("maturity", message, "Leave out one of them.")])
            if not group["serves_females"].any():
                raise AnalysisError(_why_unused(str(kind), group))
    return {need.analysis: output for need, output in outputs.items()}


def _given(growth: SpecimenFit | None, maturity: SpecimenFit | None) -> dict[str, SpecimenFit]:
    fits = {"growth": growth, "maturity": maturity}
    given = {name: fit for name, fit in fits.items() if fit is not None}
    for name, fit in given.items():
        if not (isinstance(fit, SpecimenFit) and fit.kind.startswith(name)):
            raise ArgumentError(
                f"{name}: this is not a result of {_FITTERS[name]}.\n"
                "Pass one, or state the curve's numbers in `parameters`."
            )
        if [*fit.estimates.index] == ["male"]:
            raise ArgumentError(
                f"{name}: it has a fit for males alone, and the females' is needed.\n"
                "Fit females, or state their numbers in `parameters`."
            )
    return given


def _specimens(call: Call, fits: dict[str, SpecimenFit]) -> dict[str, Any]:
    """One table that gives the same fits again, so that a project's rules choose among them.

    Each fit's records have only its own two columns, so none can enter the other fit.
    """
    records = pd.concat(
        fit.specimens.set_axis([f"{label} of {name}" for label in fit.specimens.index])
        for name, fit in fits.items()
    )
    measured = {name: fit for name, fit in fits.items() if "length" in fit.specimens}
    measures = [*dict.fromkeys(fit._measure for fit in measured.values() if fit._measure)]
    if len(measures) > 1:
        message = f"it is fitted to {measures[1]} lengths, and `growth` to {measures[0]} lengths."
        raise InputError([Problem("maturity", message, "Fit both to one measure of length.")])
    settings: dict[str, Any] = {}
    if measures:
        records = records.rename(columns={"length": f"{measures[0]} length"})
        settings["columns"] = {"length": f"{measures[0]} length"}
    if all(fit._has_unit for fit in measured.values()):
        settings["length_unit"] = "cm"
    if records["sex"].isna().all():
        records, settings["sex"] = records.drop(columns="sex"), "unknown"
    return call.table("specimens", records, "specimens", **settings)


def _why_unused(kind: str, fits: pd.DataFrame) -> str:
    name = kind.partition("_")[0]
    if reasons := [text for text in fits.loc[fits["sex"] != "male", "set_aside"] if text]:
        return (
            f"{name}: the fit cannot serve the females, since {reasons[0]}.\n"
            f"Check the records, or leave out `{name}` and state its numbers in `parameters`."
        )
    return (
        f"{name}: no growth curve turns its lengths into ages.\n"
        "Pass `growth`, or add linf, k and t0 to the parameters."
    )
