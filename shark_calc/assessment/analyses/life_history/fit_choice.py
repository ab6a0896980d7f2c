"""Which fits to specimens replace the stated growth and maturity, and why the others do not."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from shark_calc.assessment.analyses.life_history import fit_checks
from shark_calc.assessment.analyses.life_history.fit_checks import Fault, Finding
from shark_calc.assessment.analyses.life_history.specimens import BOTH, SpecimenFits, fit_name
from shark_calc.inputs.life_parameters import GROWTH, SEXES, LifeParameters
from shark_calc.inputs.life_relations import growth_curve
from shark_calc.inputs.sections.life_history import FitUse, UseFits

_AGE, _LENGTH = "maturity_at_age", "maturity_at_length"
# The parameter that each estimate of a fit becomes.
_PARAMETERS = {
    "growth": {name: name for name in GROWTH},
    _AGE: {"age_50_mature": "x50", "age_95_mature": "x95"},
    _LENGTH: {"length_50_mature": "x50", "length_95_mature": "x95"},
}
# The share by which a fit may differ from the stated value without remark.
_NOTABLE_CHANGE = {"linf": 0.2, "k": 0.5, "age_50_mature": 0.25, "length_50_mature": 0.15}


@dataclass
class FitChoice:
    """`sources` gives, by kind and sex, the group of animals whose fit is in `parameters`."""

    found: SpecimenFits
    stated: LifeParameters
    parameters: LifeParameters
    sources: dict[tuple[str, str], str] = field(default_factory=dict)
    set_aside: dict[tuple[str, str], str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def frame(self) -> pd.DataFrame:
        """Each fit, why it was set aside if it was, and whether the females take it."""
        rows = [
            (*fit, self.set_aside.get(fit, ""), self.sources.get((fit[0], "female")) == fit[1])
            for fit in self.found.fits
        ]
        return pd.DataFrame(rows, columns=["kind", "sex", "set_aside", "serves_females"])


def choose_fits(
    found: SpecimenFits, stated: LifeParameters, use: UseFits, maximum_age: float
) -> FitChoice:
    """Growth comes first, since an ogive by length is judged on the curve in use."""
    choice = FitChoice(found, stated, LifeParameters(dict(stated.values)))
    _judge_growth(choice, use.growth)
    if use.growth != "never":
        _choose_growth(choice)
    _judge_maturity(choice, use.maturity, maximum_age)
    if use.maturity != "never":
        _choose_maturity(choice)
    return choice


def _judge_growth(choice: FitChoice, use: FitUse) -> None:
    for (kind, group), fit in choice.found.fits.items():
        if kind == "growth":
            largest = choice.found.records_of(kind, group)["length"].max()
            _judge(choice, (kind, group), fit_checks.growth_faults(fit, largest), use)


def _choose_growth(choice: FitChoice) -> None:
    for sex in SEXES:
        for group in _groups(choice, sex, ["growth"], "linf")[:1]:
            _adopt(choice, "growth", sex, group)
    if all(("linf", sex) in choice.parameters.values for sex in SEXES):
        _drop(choice, GROWTH, [""])


def _judge_maturity(choice: FitChoice, use: FitUse, maximum_age: float) -> None:
    for (kind, group), fit in choice.found.fits.items():
        if kind == _AGE:
            _judge(choice, (kind, group), fit_checks.age_ogive_faults(fit, maximum_age), use)
        elif kind == _LENGTH:
            growth = growth_curve(choice.parameters, "male" if group == "male" else "female")
            faults = fit_checks.length_ogive_faults(fit, maximum_age, growth)
            _judge(choice, (kind, group), faults, use)


def _choose_maturity(choice: FitChoice) -> None:
    gives_age = [_AGE, _LENGTH] if "linf" in choice.parameters else [_AGE]
    stated = "age_50_mature" if "age_50_mature" in choice.stated else "length_50_mature"
    groups = _groups(choice, "female", gives_age, stated)
    if not groups:
        if _LENGTH not in gives_age and _groups(choice, "female", [_LENGTH], stated):
            choice.warnings.append(
                "The fit of maturity at length is not used, since no growth curve turns it into "
                "ages. State linf, k and t0."
            )
        return
    # A stated age at maturity would overrule a fitted length, so it goes in either case.
    _drop(choice, _PARAMETERS[_AGE], ["female", ""])
    for sex, group in (("female", groups[0]), ("male", "male")):
        for kind in (_AGE, _LENGTH):
            if _is_usable(choice, kind, group):
                _drop(choice, _PARAMETERS[kind], [""] if sex == "female" else [])
                _adopt(choice, kind, sex, group)
    if (_AGE, "female") not in choice.sources and (growth := growth_curve(choice.parameters)):
        age = float(growth.age_at(choice.parameters["length_50_mature"]))
        _remark_on_change(choice, "age_50_mature", "female", age)


def _judge(choice: FitChoice, fit: tuple[str, str], faults: Iterable[Finding], use: FitUse) -> None:
    """Set a fit aside, or warn of it, for the worst of its faults."""
    if not (found := fit_checks.worst_fault(faults)):
        return
    worst, reason = found
    warning = f"The fit of {fit_name(*fit)} is weak: {reason}."
    if worst >= (Fault.IMPOSSIBLE if use == "always" else Fault.UNRELIABLE):
        choice.set_aside[fit] = reason
        warning = f"The fit of {fit_name(*fit)} is not used: {reason}. Check the records."
        if worst == Fault.UNRELIABLE:
            key = "growth" if fit[0] == "growth" else "maturity"
            warning += f" To use it anyway, write `use_fits: {{{key}: always}}`."
    if use != "never":
        choice.warnings.append(warning)


def _is_usable(choice: FitChoice, kind: str, group: str) -> bool:
    return (kind, group) in choice.found.fits and (kind, group) not in choice.set_aside


def _groups(choice: FitChoice, sex: str, kinds: list[str], stated_name: str) -> list[str]:
    """The groups whose fit may serve a sex, the best first.

    A sex whose own fit was set aside keeps a stated value, rather than take the pooled fit.
    """
    keeps_stated = choice.stated.get(stated_name, sex) is not None and any(
        (kind, sex) in choice.set_aside for kind in kinds
    )
    groups = [sex] if keeps_stated else [sex, BOTH]
    return [group for group in groups if any(_is_usable(choice, kind, group) for kind in kinds)]


def _adopt(choice: FitChoice, kind: str, sex: str, group: str) -> None:
    choice.sources[kind, sex] = group
    for name, estimate in _PARAMETERS[kind].items():
        value = choice.found.fits[kind, group].estimates[estimate]
        choice.parameters.values[name, sex] = value
        _remark_on_change(choice, name, sex, value)
    if sex == "female" and group == BOTH and choice.found.records["sex"].notna().any():
        choice.warnings.append(f"The females take the fit of {fit_name(kind, BOTH)}.")


def _drop(choice: FitChoice, names: Iterable[str], sexes: list[str]) -> None:
    for name in names:
        for sex in sexes:
            choice.parameters.values.pop((name, sex), None)


def _remark_on_change(choice: FitChoice, name: str, sex: str, value: float) -> None:
    stated = choice.stated.get(name, sex)
    if stated and name in _NOTABLE_CHANGE and abs(value / stated - 1) > _NOTABLE_CHANGE[name]:
        key = "growth" if name in GROWTH else "maturity"
        choice.warnings.append(
            f"The specimens give {sex}s {name} = {value:.4g}, which replaces the stated "
            f"{stated:g}. To keep what is stated, write `use_fits: {{{key}: never}}`."
        )
