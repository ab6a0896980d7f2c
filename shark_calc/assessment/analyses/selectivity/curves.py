"""Each curve from its parameters, or from an age frequency through its catch curve."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output, Result
from shark_calc.errors import AnalysisError
from shark_calc.fisheries.catch_curve import CatchCurve, chapman_robson, regression
from shark_calc.fisheries.selectivity import AGES, Selectivity, fit_selectivity
from shark_calc.inputs.sections.selectivity import Curve

# A bound on the error that the optimizer's stopping rule leaves in a parameter, in years.
NUMERICAL_ERROR = 1e-3
NEARLY_FULL = 0.95
# A miss at one age matters if it is this share of the sample, and also four Poisson SDs.
LARGEST_MISS = 0.1


def run(
    curves: dict[str, Curve], tables: dict[str, pd.DataFrame], samples: dict[str, Output]
) -> Output:
    """The state is the `Selectivity` of each curve, by name."""
    found, results, fits = {}, [], []
    warnings: list[str] = []
    for name, curve in curves.items():
        if curve.a50 is not None and curve.b is not None:
            found[name], error = Selectivity(curve.a50, curve.b, curve.c50, curve.d), 0.0
        else:
            try:
                ages = tables[name] if name in tables else samples[name].frames["ages"]
                found[name], line, fit = _fit(curve, ages.sort_values("age"))
            except AnalysisError as failure:
                raise AnalysisError(f'Curve "{name}": {failure}') from None
            error = NUMERICAL_ERROR
            warnings += _warnings(name, found[name], fit)
            fits.append(fit.assign(curve=name))
            results += [
                Result("Z", line.z, key=name, unit="1/yr"),
                Result("Z", line.z_se, "se", name, "1/yr"),
                Result("intercept", line.intercept, key=name),
            ]
        values = {**asdict(found[name]), "maximum": found[name].maximum}
        results += [
            Result(quantity, value, key=name, mc_error=error)
            for quantity, value in values.items()
            if value is not None
        ]
    at_age = [
        pd.DataFrame({"curve": name, "age": AGES.astype(int), "selectivity": curve.at(AGES)})
        for name, curve in found.items()
    ]
    frames = {"selectivity": pd.concat(at_age, ignore_index=True), "links": _links(curves)}
    if fits:
        frames["fit"] = pd.concat(fits, ignore_index=True)
    return Output(results, frames, state=found, warnings=warnings)


def _fit(curve: Curve, ages: pd.DataFrame) -> tuple[Selectivity, CatchCurve, pd.DataFrame]:
    age, count = ages["age"].to_numpy(float), ages["count"].to_numpy(float)
    # The commonest age is seldom fully selected yet, which matters most to Chapman and Robson's
    # estimator, since it leans on the youngest ages.
    past_peak = age[np.argmax(count)] + (curve.catch_curve == "chapman_robson")
    first, last = curve.fully_selected or (past_peak, age[-1])
    full = (first <= age) & (age <= last)
    if not full.any():
        raise AnalysisError(
            f'the fully selected ages, from {first:g}, have no fish. Change "fully_selected".'
        )
    if curve.catch_curve != "chapman_robson":
        line = regression(age[full], count[full], curve.catch_curve == "weighted_regression")
    elif count[age > last].any():
        raise AnalysisError(
            f"the Chapman-Robson estimator cannot leave out the fish older than {last}. "
            'Extend "fully_selected", or set "catch_curve: weighted_regression".'
        )
    else:
        line = chapman_robson(age[full], count[full])
    if line.z <= 0:
        raise AnalysisError(
            f'the catch does not fall from age {first:g} to {last:g}. Change "fully_selected".'
        )
    expected = line.expected(age)
    fit = pd.DataFrame({"age": age, "count": count, "expected": expected, "fully_selected": full})
    return fit_selectivity(age, count, expected), line, fit


def _warnings(name: str, curve: Selectivity, fit: pd.DataFrame) -> Iterator[str]:
    selected = curve.at(fit["age"].to_numpy())
    if selected[0] > NEARLY_FULL:
        yield (
            f'Curve "{name}" is fully selected at the youngest age, {fit["age"].iloc[0]:g}, so the '
            "data do not determine its rising limb. Add younger ages, or state the curve."
        )
    fitted = fit["expected"] * selected
    missed = (fit["count"] - fitted).abs()
    worst = missed.idxmax()
    if missed[worst] > max(LARGEST_MISS * fit["count"].sum(), 4 * np.sqrt(fitted[worst])):
        yield (
            f'Curve "{name}" fits poorly: it expects {fitted[worst]:.0f} fish of age '
            f"{fit['age'][worst]:g} and there are {fit['count'][worst]:.0f}. Check that the sample "
            "is a random one from a single gear."
        )


def _links(curves: dict[str, Curve]) -> pd.DataFrame:
    rows = [
        (kind, user, name)
        for name, curve in curves.items()
        for kind, users in (("index", curve.indices), ("fleet", curve.fleets))
        for user in users
    ]
    return pd.DataFrame(rows, columns=["kind", "name", "curve"])
