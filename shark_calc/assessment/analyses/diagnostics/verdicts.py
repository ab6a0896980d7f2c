"""One run's pass or fail table."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from shark_calc.assessment.analyses.diagnostics.verdict import Verdict, verdict_table
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output, Result
from shark_calc.errors import AnalysisError
from shark_calc.inference.model_checks import mase, mohns_rho, predictive_p_value, runs_test
from shark_calc.models.status import quantile

RUNS_LEVEL = 0.05
RHO_RANGE = (-0.15, 0.20)  # For long-lived species (Hurtado-Ferro et al. 2015).
PREDICTIVE_RANGE = (0.025, 0.975)
MOST_RESTART_SHIFT = 0.5
MOST_RESTART_SHARE = 0.01  # For a run with no draws, and so no SD.
QUANTITY_WORDS = {
    "spawners": "Spawning output",
    "fishing_mortality": "F",
    "stock_ratio": "Stock over its {} level",
    "f_ratio": "F over F_{{{}}}",
}
_RATIOS = ("stock_ratio", "f_ratio")


def run(model: Output, peels: Sequence[Output], restarts: Sequence[Output]) -> Output:
    fit, fitted = model.require_fit(), _by_years_peeled(peels)
    paths, predictions = retrospective(fit, fitted), hindcast(fit.last_year, fitted)
    biases = [*rhos(paths, fit)]
    verdicts = [
        *of_the_fit(fit, biases, predictions),
        *_restart_shifts(fit, [restart.fit for restart in restarts if restart.fit]),
        *_predictive_checks(fit),
        *_refit_convergence(fit, [refit.fit for refit in (*peels, *restarts) if refit.fit]),
        *(
            Verdict("Refits", f"{kind} {n}", None, "fits", False, " ".join(refit.warnings))
            for kind, refits in (("Peel", peels), ("Restart", restarts))
            for n, refit in enumerate(refits, start=1)
            if not refit.fit
        ),
    ]
    frames = {"verdicts": verdict_table(verdicts), "retrospective": paths, "hindcast": predictions}
    return Output(biases, frames)


def probe(model: Output, peels: Sequence[Output], restarts: Sequence[Output]) -> Output:
    """Mohn's rho is the only verdict that is a result."""
    fit = model.require_fit()
    return Output([*rhos(retrospective(fit, _by_years_peeled(peels)), fit)])


def of_the_fit(
    fit: ModelFit, biases: Sequence[Result], predictions: pd.DataFrame
) -> Iterator[Verdict]:
    """Its own checks, its residuals, and what its peels show."""
    yield from _convergence(fit.checks)
    yield from _runs_tests(fit.index_fits)
    for rho in biases:
        check = f"Mohn's ρ: {_words(fit, rho.quantity)}"
        yield _within("Retrospective bias", check, rho.value, RHO_RANGE)
    yield from _hindcast_skill(predictions)


def _words(fit: ModelFit, quantity: str) -> str:
    return QUANTITY_WORDS[quantity].format(fit.measures.level)


def _by_years_peeled(peels: Sequence[Output]) -> dict[int, ModelFit]:
    return {n: peel.fit for n, peel in enumerate(peels, start=1) if peel.fit}


def _convergence(checks: pd.DataFrame) -> Iterator[Verdict]:
    for row in checks.sort_values("group", kind="stable").itertuples():
        is_floor = (row.value > row.limit) == row.passed
        limit = np.format_float_positional(row.limit, precision=6, fractional=False, trim="-")
        rule = f"over {limit}" if is_floor else f"{limit} or less" if row.limit else "0"
        if np.isnan(row.value):  # Its side of the limit does not show which side passes.
            rule = f"a limit of {limit}"
        yield Verdict(row.group, row.check, row.value, rule, bool(row.passed), row.remedy)


def _refit_convergence(model: ModelFit, refits: Sequence[ModelFit]) -> Iterator[Verdict]:
    """Counts the refits that fail a test which the full fit passes."""

    def failed(fit: ModelFit) -> set[str]:
        return {row.check for row in fit.checks.itertuples() if not row.passed}

    if refits:
        count = sum(bool(failed(refit) - failed(model)) for refit in refits)
        yield Verdict("Refits", f"Not converged, of {len(refits)}", count, "0", count == 0)


def _within(group: str, check: str, value: float, limits: tuple[float, float]) -> Verdict:
    rule = f"{limits[0]:g} to {limits[1]:g}".replace("-", "−")
    return Verdict(group, check, value, rule, bool(limits[0] <= value <= limits[1]))


def _runs_tests(fit: pd.DataFrame) -> Iterator[Verdict]:
    for series, rows in fit[fit["fitted"]].sort_values("year").groupby("series"):
        p = runs_test(np.log(rows["observed"] / rows["predicted"]).to_numpy(float))
        passed = None if p is None else p >= RUNS_LEVEL
        yield Verdict("Runs test", f"P: {series}", p, f"{RUNS_LEVEL} or more", passed)


def retrospective(
    model: ModelFit, peels: dict[int, ModelFit], names: Sequence[str] = _RATIOS
) -> pd.DataFrame:
    """Each fit's trajectory, up to its last year of indices. The full fit is peel 0."""
    frames = [fit.trajectory.assign(peel=n) for n, fit in {0: model, **peels}.items()]
    joined = pd.concat(frames, ignore_index=True)
    return joined.loc[joined["year"] <= model.last_year - joined["peel"], ["peel", "year", *names]]


def rhos(paths: pd.DataFrame, model: ModelFit, has_error: bool = True) -> Iterator[Result]:
    """`has_error` unless the estimates were read, and so owe nothing to the draws."""
    full = paths[paths["peel"] == 0].set_index("year")
    tips = paths[paths["peel"] > 0].groupby("peel").last()
    for name in paths.columns.drop(["peel", "year"]):
        usable = tips[full.loc[tips["year"], name].to_numpy() > 0]
        if len(usable):
            rho = mohns_rho(usable[name].to_numpy(), full.loc[usable["year"], name].to_numpy())
            error = 0.0
            if has_error and model.draws is not None:
                draws = model.draws.query(f"year == {usable['year'].max()}")[name]
                median = quantile(draws.to_numpy(), 0.5)
                # The full fit's error is common to all peels, whose own errors are no smaller.
                error = 2 * (1 + abs(rho)) * median.mc_error / median.value
            yield Result(name, rho, "mohns_rho", mc_error=error)


def hindcast(last_year: int, peels: dict[int, ModelFit]) -> pd.DataFrame:
    """Each peel's prediction for the first year that it did not see."""
    rows = []
    for n, peel in peels.items():
        target = last_year - n + 1
        if (peel.index_fits["fitted"] & (peel.index_fits["year"] >= target)).any():
            raise AnalysisError(
                f"Peel {n} fitted an index from {target} or later. The model must leave those "
                "years out, or its ModelSpec must not say `can_peel`."
            )
        for series, fit in peel.index_fits.sort_values("year").groupby("series"):
            seen = fit.loc[fit["fitted"], "observed"]
            if seen.empty:
                continue
            for row in fit[fit["year"] == target].itertuples():
                rows.append((series, target, row.observed, row.predicted, seen.iloc[-1]))
    return pd.DataFrame(rows, columns=["series", "year", "observed", "predicted", "previous"])


def _hindcast_skill(predictions: pd.DataFrame) -> Iterator[Verdict]:
    for series, rows in predictions.groupby("series"):
        score = mase(*rows[["observed", "predicted", "previous"]].to_numpy(float).T)
        passed = score < 1 if len(rows) > 1 and np.isfinite(score) else None
        value = None if passed is None else score
        yield Verdict("Hindcast skill", f"MASE: {series}", value, "under 1", passed)


def _restart_shifts(model: ModelFit, restarts: Sequence[ModelFit]) -> Iterator[Verdict]:
    if not restarts:
        return
    for name in _RATIOS:
        label = _words(model, name)
        ends = np.array([fit.trajectory[name].iloc[-1] for fit in (model, *restarts)])
        largest = float(np.abs(ends - ends[0]).max())
        if model.draws is None:
            share = largest / ends[0] if ends[0] else largest
            rule, passed = f"under {MOST_RESTART_SHARE}", bool(share < MOST_RESTART_SHARE)
            check = f"Largest shift, as a share: {label}"
            yield Verdict("Jittered starts", check, share, rule, passed)
            continue
        draws = model.draws[model.draws["year"] == model.last_year]
        # Half the central 68%, which a long tail cannot inflate.
        if (spread := np.diff(draws[name].quantile([0.16, 0.84]))[0] / 2) > 0:
            shift = float(largest / spread)
            rule, passed = f"under {MOST_RESTART_SHIFT}", shift < MOST_RESTART_SHIFT
            yield Verdict("Jittered starts", f"Largest shift, in SDs: {label}", shift, rule, passed)


def _predictive_checks(model: ModelFit) -> Iterator[Verdict]:
    if model.predictions is None:
        return
    fit = model.index_fits
    observed = fit.loc[fit["fitted"], ["year", "series", "observed"]]
    for series, rows in model.predictions.merge(observed).groupby("series"):
        residuals = rows.assign(z=np.log(rows["observed"] / rows["predicted"]) / rows["log_sd"])
        p = predictive_p_value(residuals.pivot(index="draw", columns="year", values="z").to_numpy())
        yield _within("Posterior predictive", f"P: {series}", p, PREDICTIVE_RANGE)
