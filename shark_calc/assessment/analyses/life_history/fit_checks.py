"""What makes a fit to specimens impossible, unreliable or merely imprecise."""

from collections.abc import Iterable, Iterator
from enum import IntEnum

import numpy as np

from shark_calc.biology.growth import VonBertalanffy
from shark_calc.biology.growth_fit import GrowthFit
from shark_calc.biology.maturity_fit import OgiveFit
from shark_calc.inputs.life_parameters import LARGEST_PUP_CM


class Fault(IntEnum):
    IMPRECISE = 1
    UNRELIABLE = 2
    IMPOSSIBLE = 3


Finding = tuple[Fault, str]
_LEVEL = 0.05
# At a CV of a half, the 95% limits of an estimate reach zero.
_CV = {Fault.UNRELIABLE: 0.5, Fault.IMPRECISE: 0.25}
_LINF_OVER_LARGEST = {Fault.UNRELIABLE: 2.0, Fault.IMPRECISE: 1.5}
_REASONS_SHOWN = 2


def worst_fault(faults: Iterable[Finding]) -> Finding | None:
    """The worst of a fit's faults, with the main reasons in one clause."""
    if not (found := sorted(faults, key=lambda finding: -finding[0])):
        return None
    worst = found[0][0]
    reasons = [text for fault, text in found if fault >= min(worst, Fault.UNRELIABLE)]
    return worst, "; ".join(reasons[:_REASONS_SHOWN])


def growth_faults(fit: GrowthFit, largest_cm: float) -> Iterator[Finding]:
    curve, errors = fit.curve, fit.standard_errors
    if not 0 < (at_birth := float(curve.length_at(0))) < LARGEST_PUP_CM:
        yield Fault.IMPOSSIBLE, f"it gives a pup a length of {at_birth:.3g} cm"
    linf = f"{curve.linf_cm:,.0f} cm (SE {errors['linf']:,.0f}) from animals of at most"
    for fault, verdict in ((Fault.UNRELIABLE, "not estimable"), (Fault.IMPRECISE, "uncertain")):
        is_far = curve.linf_cm > _LINF_OVER_LARGEST[fault] * largest_cm
        if is_far or not errors["linf"] <= _CV[fault] * curve.linf_cm:
            yield fault, f"Linf is {verdict}, at {linf} {largest_cm:.4g} cm"
        if not errors["k"] <= _CV[fault] * curve.k:
            yield fault, f"k is {verdict}, at {curve.k:.2g} (SE {errors['k']:.2g})"


def age_ogive_faults(fit: OgiveFit, maximum_age: float) -> Iterator[Finding]:
    if not 0 < (median := fit.estimates["x50"]) < maximum_age:
        yield Fault.IMPOSSIBLE, _outside_life(median, maximum_age)
    yield from _ogive_faults(fit, "years")


def length_ogive_faults(
    fit: OgiveFit, maximum_age: float, growth: VonBertalanffy | None
) -> Iterator[Finding]:
    """`growth` is the curve that would turn the ogive into one by age, if any would."""
    median = fit.estimates["x50"]
    if median <= 0:
        yield Fault.IMPOSSIBLE, f"half would be mature at {median:.4g} cm"
    elif growth and median >= growth.linf_cm:
        beyond = f"beyond the Linf of {growth.linf_cm:.4g} cm"
        yield Fault.IMPOSSIBLE, f"half would be mature at {median:.4g} cm, {beyond}"
    elif growth and not 0 < (age := float(growth.age_at(median))) < maximum_age:
        yield Fault.IMPOSSIBLE, f"by the growth curve, {_outside_life(age, maximum_age)}"
    yield from _ogive_faults(fit, "cm")


def _outside_life(age: float, maximum_age: float) -> str:
    return f"half would be mature at age {age:.1f}, outside a life of {maximum_age:g} years"


def _ogive_faults(fit: OgiveFit, unit: str) -> Iterator[Finding]:
    median, error = fit.estimates["x50"], fit.standard_errors["x50"]
    if fit.slope_p_value > _LEVEL:
        yield Fault.UNRELIABLE, f"its slope is not significant (P = {fit.slope_p_value:.2f})"
    if not np.min(fit.x) <= median <= np.max(fit.x):
        observed = f"{fit.x.min():.4g} to {fit.x.max():.4g} {unit}"
        yield Fault.UNRELIABLE, f"its median of {median:.4g} lies outside the records ({observed})"
    for fault, cv in _CV.items():
        if not error <= cv * abs(median):
            yield fault, f"its median of {median:.4g} {unit} has an SE of {error:.3g}"
