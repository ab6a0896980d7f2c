"""Growth curves and maturity ogives fitted to individual records, by sex and pooled."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Result
from shark_calc.biology.growth_fit import GrowthFit, compare_growth, fit_growth
from shark_calc.biology.maturity_fit import OgiveFit, SexTest, compare_ogives, fit_ogive
from shark_calc.errors import AnalysisError
from shark_calc.inputs.life_parameters import GROWTH, SEXES, Parameters

BOTH = "both"
# Each fit's predictor and response.
FITS = {
    "growth": ("age", "length"),
    "maturity_at_age": ("age", "mature"),
    "maturity_at_length": ("length", "mature"),
}
_MATURITY = [f"{x}_{percent}_mature" for x in ("age", "length") for percent in (50, 95)]


@dataclass
class SpecimenFits:
    """Fits by kind and sex, and tests between the sexes by kind and name."""

    records: pd.DataFrame
    fits: dict[tuple[str, str], Any] = field(default_factory=dict)
    tests: dict[tuple[str, str], SexTest] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def replace_in(self, stated: Parameters) -> Parameters:
        """The parameters with fitted values; a sex without a fit takes the pooled one."""
        values = dict(stated.values)
        for sex in SEXES:
            if growth := self.fits.get(("growth", sex), self.fits.get(("growth", BOTH))):
                values |= {(name, sex): growth.estimates[name] for name in GROWTH}
        if all(("linf", sex) in values for sex in SEXES):
            values = {k: v for k, v in values.items() if not (k[0] in GROWTH and k[1] == "")}
        usable = ("age", "length") if "linf" in Parameters(values) else ("age",)
        for source in ("female", BOTH):
            if any((f"maturity_at_{x}", source) in self.fits for x in usable):
                values = {key: value for key, value in values.items() if key[0] not in _MATURITY}
                values |= self._maturity(source, "female") | self._maturity("male", "male")
                break
        return Parameters(values)

    def _maturity(self, source: str, sex: str) -> dict[tuple[str, str], float]:
        return {
            (f"{x}_{percent}_mature", sex): fit.estimates[f"x{percent}"]
            for x in ("age", "length")
            if (fit := self.fits.get((f"maturity_at_{x}", source)))
            for percent in (50, 95)
        }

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

    def frames(self) -> dict[str, pd.DataFrame]:
        """The records, and each fitted curve with its 95% limits over the observed range."""
        curves = []
        for (kind, sex), fit in self.fits.items():
            observed = self.records.dropna(subset=list(FITS[kind]))[FITS[kind][0]]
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
            _fit_by_sex(found, kind, records.dropna(subset=list(columns)))
    return found


def _fit_by_sex(found: SpecimenFits, kind: str, records: pd.DataFrame) -> None:
    def arrays(rows: pd.DataFrame) -> tuple[Any, Any]:
        x, y = FITS[kind]
        return rows[x].to_numpy(float), rows[y].to_numpy(bool if y == "mature" else float)

    fit: Callable[..., GrowthFit | OgiveFit] = fit_growth if kind == "growth" else fit_ogive
    groups = {sex: records[records["sex"] == sex] for sex in SEXES} | {BOTH: records}
    for sex, rows in groups.items():
        if rows.empty or (sex == BOTH and any(len(groups[one]) == len(rows) for one in SEXES)):
            continue
        try:
            found.fits[kind, sex] = fit(*arrays(rows))
        except AnalysisError as error:
            who = "both sexes" if sex == BOTH else f"{sex}s"
            found.warnings.append(f"No fit of {kind.replace('_', ' ')} for {who}: {error}")
    if all((kind, sex) in found.fits for sex in groups):
        sexed = records.dropna(subset="sex")
        data = (*arrays(sexed), (sexed["sex"] == "female").to_numpy(bool))
        tests = {"curve": compare_growth(*data)} if kind == "growth" else compare_ogives(*data)
        found.tests |= {(kind, name): test for name, test in tests.items()}
