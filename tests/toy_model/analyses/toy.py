"""A fifth model, as docs/architecture.md describes: numbers follow the trend of one index."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shark_calc import Measures, ModelFit
from shark_calc.assessment import fit_tables
from shark_calc.assessment.jobs import Job, Needs
from shark_calc.assessment.model_spec import ModelSpec
from shark_calc.assessment.output import Output
from shark_calc.assessment.used_settings import setting_rows

SPEC = ModelSpec("Trend", can_peel=True, can_project=True)
MEASURES = Measures(stock_size="numbers", stock_unit="fish", stock_symbol="N", fishing="mean F")
R = 0.1  # The growth without fishing. Fmsy is half of it.


@dataclass(frozen=True)
class Growth:
    now: np.ndarray
    policies = ("f",)

    def project(self, policy, level, years):
        ratio = self.now[:, None] * np.exp(R * (1 - level / 2) * np.arange(1, years + 1))
        return ratio, np.full_like(ratio, level)


def plan(project):
    for name, settings in project.sections["toy"].runs.items():
        arguments = {"settings": settings, "indices": Needs("indices")}
        yield Job("toy", name, f"{__name__}:run", arguments)


def run(settings, indices, peel=0):
    index = indices.frames["indices"].query("series == 'survey'")
    years, logs = index["year"].to_numpy(), np.log(index["index"].to_numpy(float))
    time, fitted = years - years[0], years <= years[-1] - peel
    (slope, level), covariance = np.polyfit(time[fitted], logs[fitted], 1, cov=True)
    slopes = np.random.default_rng(0).normal(slope, covariance[0, 0] ** 0.5, (500, 1))
    errors = logs - level - slope * time

    def ratios(slope):
        fishing = (R - slope + 0 * time) / (R / 2)
        return {"stock_ratio": settings.start * np.exp(slope * time), "f_ratio": fishing}

    fit = ModelFit(
        trajectory=pd.DataFrame({"year": years, **ratios(slope)}),
        measures=MEASURES,
        estimator="maximum_likelihood",
        draws=fit_tables.draws_frame(years, ratios(slopes)),
        uncertainty="curvature",
        estimates=fit_tables.estimates_frame(
            [fit_tables.estimate_row("b", "Trend", slope, slopes)]
        ),
        index_fits=index[["year", "series"]].assign(
            observed=np.exp(logs),
            predicted=np.exp(logs - errors),
            log_sd=errors.std(),
            fitted=fitted,
        ),
        likelihood=fit_tables.likelihood_series({"survey": len(time) * np.log(errors.std())}),
        settings=fit_tables.settings_frame(setting_rows(settings)),
        projector=Growth(ratios(slopes)["stock_ratio"][:, -1]),
    )
    return Output.of_model(fit)
