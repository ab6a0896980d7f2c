"""Growth curves and maturity ogives fitted to individual records, by sex and pooled."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Result
from shark_calc.biology.growth_fit import GrowthFit, compare_growth, fit_growth
from shark_calc.biology.maturity_fit import OgiveFit, SexTest, compare_ogives, fit_ogive
from shark_calc.errors import AnalysisError
from shark_calc.inputs.life_parameters import SEXES

BOTH = "both"
# Each fit's predictor and response.
FITS = {
    "growth": ("age", "length"),
    "maturity_at_age": ("age", "mature"),
    "maturity_at_length": ("length", "mature"),
}
_STRAY_RATIO = 2.5  # Between an animal's length and the mean length at its age.
_STRAYS_SHOWN = 5


def fit_name(kind: str, group: str) -> str:
    return f"{kind.replace('_', ' ')} for {'both sexes' if group == BOTH else f'{group}s'}"


@dataclass
class SpecimenFits:
    """Fits by kind and sex, and tests between the sexes by kind and name."""

    records: pd.DataFrame
    fits: dict[tuple[str, str], Any] = field(default_factory=dict)
    tests: dict[tuple[str, str], SexTest] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def records_of(self, kind: str, group: str) -> pd.DataFrame:
        """The records that a fit takes."""
        complete = self.records.dropna(subset=list(FITS[kind]))
        return complete if group == BOTH else complete[complete["sex"] == group]

    def results(self) -> list[Result]:
        results = [Result("specimens", len(self.records))]
        for (kind, sex), fit in self.fits.items():
            results.append(Result(f"{kind}_n", fit.n, key=sex))
            for name, value in fit.estimates.items():
                results.append(Result(f"{kind}_{name}", value, key=sex))
                results.append(Result(f"{kind}_{name}", fit.standard_errors[name], "se", sex))
        for (kind, name), test in self.tests.items():
            results.append(Result(f"{kind}_sex_test", test.chi_square, "chi_square", name))
            results.append(Result(f"{kind}_sex_test", test.p_value, "p", name))
        return results

    def frames(self, set_aside: Collection[tuple[str, str]] = ()) -> dict[str, pd.DataFrame]:
        """The records, and each usable curve with its 95% limits over the observed range."""
        curves = []
        for (kind, sex), fit in self.fits.items():
            if (kind, sex) in set_aside:
                continue
            observed = self.records_of(kind, BOTH)[FITS[kind][0]]
            x = np.linspace(observed.min(), observed.max(), 60)
            curve = fit.curve.length_at if kind == "growth" else fit.ogive
            lower, upper = fit.limits(x)
            columns = {"x": x, "fitted": curve(x), "lower": lower, "upper": upper}
            curves.append(pd.DataFrame({"kind": kind, "sex": sex, **columns}))
        return {"specimens": self.records} | ({"curves": pd.concat(curves)} if curves else {})


def fit_specimens(specimens: pd.DataFrame) -> SpecimenFits:
    """Every fit that the records support. One that they cannot becomes a warning."""
    records = specimens[[name for name in ("sex", "length", "age", "mature") if name in specimens]]
    records = records.assign(sex=records["sex"].replace({"F": "female", "M": "male"}))
    found = SpecimenFits(records.reset_index(drop=True))
    for kind, columns in FITS.items():
        if set(columns) <= set(records.columns):
            _fit_by_sex(found, kind)
    if not found.fits and not found.warnings:
        found.warnings.append("No specimen has two of length, age and maturity, so none is used.")
    found.warnings.extend(_strays(found))
    return found


def _strays(found: SpecimenFits) -> Iterator[str]:
    """A warning of animals so far from their growth curve that a digit or a unit is wrong."""
    for (kind, group), fit in found.fits.items():
        if kind != "growth" or fit.curve.t0 >= 0:
            continue
        rows = found.records_of(kind, group)
        ratio = rows["length"] / fit.curve.length_at(rows["age"])
        strays = rows[~ratio.between(1 / _STRAY_RATIO, _STRAY_RATIO)].head(_STRAYS_SHOWN)
        if not strays.empty and (group != BOTH or strays["sex"].isna().any()):
            shown = ", ".join(f"{r.length:.4g} cm at age {r.age:g}" for r in strays.itertuples())
            yield f"The fit of {fit_name(kind, group)} is far from {shown}. Check these records."


def _fit_by_sex(found: SpecimenFits, kind: str) -> None:
    def arrays(rows: pd.DataFrame) -> tuple[Any, Any]:
        x, y = FITS[kind]
        return rows[x].to_numpy(float), rows[y].to_numpy(bool if y == "mature" else float)

    fit: Callable[..., GrowthFit | OgiveFit] = fit_growth if kind == "growth" else fit_ogive
    groups = {group: found.records_of(kind, group) for group in (*SEXES, BOTH)}
    for sex, rows in groups.items():
        if rows.empty or (sex == BOTH and any(len(groups[one]) == len(rows) for one in SEXES)):
            continue
        try:
            found.fits[kind, sex] = fit(*arrays(rows))
        except AnalysisError as error:
            found.warnings.append(f"No fit of {fit_name(kind, sex)}: {error}")
    if all((kind, sex) in found.fits for sex in groups):
        sexed = groups[BOTH].dropna(subset="sex")
        data = (*arrays(sexed), (sexed["sex"] == "female").to_numpy(bool))
        with suppress(AnalysisError):  # The sexed animals alone may have no pooled curve.
            tests = {"curve": compare_growth(*data)} if kind == "growth" else compare_ogives(*data)
            found.tests |= {(kind, name): test for name, test in tests.items()}
