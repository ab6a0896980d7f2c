"""The tables that describe one fitted part."""

import math

import numpy as np
import pandas as pd

from shark_calc.fisheries.standardization.diagnostics import residuals, spread_ranks
from shark_calc.fisheries.standardization.mixed import MixedFit
from shark_calc.fisheries.standardization.part import Part
from shark_calc.fisheries.standardization.records import term_name, year_of

_QQ_POINTS = 80
_FITTED_BINS = 12
_BOX = {"low": 0.05, "q1": 0.25, "median": 0.5, "q3": 0.75, "high": 0.95}


def part_frames(part: Part, seed: int) -> dict[str, pd.DataFrame]:
    tests = [(term_name(test.term), test.df, test.chi_square, test.p) for test in part.tests]
    frames = {
        "deviance": _deviance_frame(part),
        "models": _model_frame(part),
        "tests": pd.DataFrame(tests, columns=["term", "df", "chi_square", "p"]),
    }
    return frames | (_residual_frames(part, part.model, seed) if part.model else {})


def _deviance_frame(part: Part) -> pd.DataFrame:
    null = part.choice.null
    rows = [{"parent": "", "term": "", "df": null.df, "deviance": null.deviance}]
    rows += [
        {
            "parent": " + ".join(map(term_name, trial.parent)),
            "term": term_name(trial.term),
            "df": trial.model.df,
            "deviance": trial.model.deviance,
            "reduction": trial.reduction,
            "chi_square": trial.chi_square,
            "p": trial.p,
            "outcome": trial.outcome,
        }
        for trial in part.choice.trials
    ]
    # A term that fails and is then forced is one model, so it keeps only its last row.
    frame = pd.DataFrame(rows).drop_duplicates(["parent", "term"], keep="last", ignore_index=True)
    per_df = frame["deviance"] / frame["df"].where(frame["df"] > 0)
    return frame.assign(per_df=per_df, null_reduction=1 - per_df / per_df[0])


def _model_frame(part: Part) -> pd.DataFrame:
    """The restricted criteria count variance parameters only, as SAS's MIXED does."""
    row: dict[str, object] = {
        "terms": part.description,
        "sets": part.choice.null.df + 1,
        "aic": part.aic,
        "bic": part.bic,
    }
    if model := part.model:
        variances = {term_name(term): value for term, value in model.variances.items()}
        count = len(variances) + model.estimates_dispersion
        row |= {
            "dispersion": model.dispersion,
            "variances": variances,
            "minus_2_res_ll": model.minus_2_res_ll,
            "restricted_aic": model.minus_2_res_ll + 2 * count,
            "restricted_bic": model.minus_2_res_ll + count * math.log(max(model.residual_df, 1)),
        }
    return pd.DataFrame([row])


def _residual_frames(part: Part, model: MixedFit, seed: int) -> dict[str, pd.DataFrame]:
    """Summaries, so that a million sets draw as lightly as a hundred."""
    year = year_of(part.fitted_sets.variables)
    sets = pd.DataFrame(
        {
            "year": np.array(year.levels)[year.codes],
            "predictor": model.predictor,
            "residual": residuals(part.fitted_sets, model, seed),
        }
    )
    boxes = sets.groupby("year")["residual"].quantile(list(_BOX.values())).unstack()
    # Rounding keeps like sets together, whatever the last bits of their predictors.
    bins = (sets["predictor"].round(6).rank(method="min") - 1) * _FITTED_BINS // len(sets)
    binned = sets.groupby(bins).agg(
        predictor=("predictor", "mean"), residual=("residual", "mean"), sets=("year", "size")
    )
    rows, expected = spread_ranks(sets["residual"].to_numpy(), _QQ_POINTS)
    return {
        "residuals_by_year": boxes.set_axis(list(_BOX), axis="columns").reset_index(),
        "residuals_by_fit": binned.reset_index(drop=True),
        "quantiles": pd.DataFrame({"expected": expected, "residual": sets["residual"].iloc[rows]}),
    }
