"""Effective samples per second of the state-space model, against the same model in JAGS.

Our time is that of a whole process, with its imports, compilation and warm-up. JAGS would need
hours for as many effective samples, so it runs for less and only its sampling is timed. Each
samples on one core, and neither is timed for its diagnostics.
"""

import pickle
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from benchmarks.timing import median_of_three, timed
from shark_calc import Report
from shark_calc.arrays import FloatArray
from shark_calc.assessment.analyses.production.stock import prepare_stock
from shark_calc.assessment.analyses.state_space.setup import model_and_data
from shark_calc.inference import convergence, priors
from shark_calc.inputs.sections.state_space import Settings
from shark_calc.models.production.index_likelihood import IndexSeries
from shark_calc.models.production.state_space.model import StateSpaceModel, StateSpaceObservations
from shark_calc.models.production.state_space.observations import observe

HERE = Path(__file__).resolve().parent
ALBACORE = HERE.parents[1] / "shared" / "data" / "production_albacore.csv"
MOST_EFFECTIVE = 10_000
MOST_ERRORS_APART = 4
SAMPLE = """
import os, pickle, sys, time
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in a worker
start, compiling = time.perf_counter(), []
import jax, numpy
from shark_calc.models.production.state_space.sampling import sample_posterior
imported = time.perf_counter()
jax.monitoring.register_event_time_span_listener(lambda _, *span, **named: compiling.append(span))
model, data, draws = pickle.load(open(sys.argv[1], "rb"))
posterior = sample_posterior(model, data, numpy.random.default_rng(1), draws=draws, extend=False)
pickle.dump(posterior, open(sys.argv[2], "wb"))
compiled = numpy.ptp(compiling)
print(f"imports {imported - start:.1f} s, compiling {compiled:.1f} s, ", end="")
print(f"warm-up and sampling {time.perf_counter() - imported - compiled:.1f} s", end="")
"""


@dataclass(frozen=True)
class Case:
    """`draws` are for each of our four chains, and `iterations` for each of JAGS's two."""

    name: str
    model: StateSpaceModel
    data: StateSpaceObservations
    jags_start: dict[str, float]
    draws: int
    iterations: int


def _dusky(folder: Path) -> Case:
    settings = yaml.safe_load((HERE.parent / "assessment.yml").read_bytes())
    inputs = {key: settings[key] for key in ("format", "stock", "catch", "effort", "indices")}
    shutil.copytree(HERE.parent / "data" / "inputs", folder / "data" / "inputs")
    (folder / "assessment.yml").write_text(yaml.safe_dump(inputs, sort_keys=False))
    report, base = Report.open(folder), Settings.model_validate(settings["state_space"]).base
    stock = prepare_stock(base, report.output("catch"), report.output("indices"), None)
    return Case("dusky", *model_and_data(base, stock), {"log_K": 17.0}, 5000, 150_000)


def _albacore(like: StateSpaceModel) -> Case:
    """The dusky assessment took its priors for the variances from this model."""
    _, catch, index = np.loadtxt(ALBACORE, delimiter=",", skiprows=1).T
    model = StateSpaceModel(
        k=priors.Lognormal(log_mean=5.042905, log_sd=3.7603664**-0.5, lower=10, upper=1000),
        r=priors.Lognormal(log_mean=-1.38, log_sd=3.845**-0.5, lower=0.01, upper=1.2),
        initial_depletion=1.0,
        process_variance=like.process_variance,
        observation_variance=like.observation_variance,
    )
    series = IndexSeries("CPUE", np.arange(len(index)), index, np.full(len(index), np.nan))
    return Case("albacore", model, observe(catch, [series]), {"K": 300.0}, 5000, 300_000)


def _jags_data(case: Case) -> dict[str, Any]:
    model, data = case.model, case.data
    _, year = np.nonzero(data.fitted)
    counts, log_index = data.fitted.sum(axis=1), data.log_index[data.fitted > 0]
    names = "K", "r", "psi", "C0", "process", "observation"
    order = "log_mean", "log_sd", "mean", "sd", "shape", "scale", "lower", "upper"
    return {
        "catch": data.catch,
        "unknown": data.catch_is_unknown,
        "log_index": log_index,
        "log_index_copy": log_index,
        "year": year + 1,
        "first": counts.cumsum() - counts + 1,
        "last": counts.cumsum(),
        **{
            f"{name}_prior": [x for key in order if np.isfinite(x := vars(prior).get(key, np.nan))]
            for name, prior in zip(names, model.priors(1), strict=True)
        },
    }


def _r_list(values: dict[str, Any]) -> str:
    entries = (f"{key} = c({', '.join(map(str, np.ravel(x)))})" for key, x in values.items())
    return f"list({', '.join(entries)})"


def _ours(case: Case, folder: Path) -> tuple[dict[str, FloatArray], float, float]:
    """Draws by [chain, draw] under JAGS's names, with the seconds and CPU seconds."""
    (folder / "case").write_bytes(pickle.dumps((case.model, case.data, case.draws)))
    taken = median_of_three(sys.executable, "-c", SAMPLE, folder / "case", folder / "posterior")
    posterior = pickle.loads((folder / "posterior").read_bytes())
    if posterior.divergences:
        raise RuntimeError(f"The {case.name} run had {posterior.divergences} divergences.")
    print(f"State-space, {case.name}: {taken.printed}.")
    theta = posterior.theta
    draws = {
        "K": theta.k,
        "r": theta.r,
        "process_precision": 1 / theta.process_variance,
        "observation_precision": 1 / theta.observation_variance,
        **{f"P[{t}]": np.exp(x) for t, x in enumerate(posterior.log_depletion.T[:-1], start=1)},
    }
    if case.data.catch_is_unknown.any():
        draws |= {"psi": theta.initial_depletion, "C0": theta.unknown_catch}
    return {k: posterior.by_chain(x) for k, x in draws.items()}, taken.seconds, taken.cpu_seconds


def _jags(case: Case, folder: Path, names: set[str]) -> tuple[dict[str, FloatArray], float, float]:
    (folder / "data.R").write_text(
        f"data <- {_r_list(_jags_data(case))}\nstart <- {_r_list(case.jags_start)}\n"
        f"monitored <- c{tuple(sorted(names))}\n"
    )
    files = HERE / "state_space.R", HERE / f"state_space_{case.name}.jags", folder / "data.R"
    printed = timed("Rscript", *files, str(case.iterations), folder / "draws.csv").printed
    seconds, cpu_seconds = map(float, printed.split())
    draws = pd.read_csv(folder / "draws.csv")
    return {name: draws[name].to_numpy().reshape(2, -1) for name in draws}, seconds, cpu_seconds


def _worst(draws: dict[str, FloatArray]) -> tuple[float, str]:
    return min((convergence.mixing(x).bulk_ess, name) for name, x in draws.items())


def _compare(case: Case, folder: Path) -> None:
    ours, *our_times = _ours(case, folder)
    theirs, *their_times = _jags(case, folder, {name.partition("[")[0] for name in ours})
    medians = [[convergence.quantile(run[name], 0.5) for run in (ours, theirs)] for name in ours]
    apart = max(abs(a.value - b.value) / np.hypot(a.mc_error, b.mc_error) for a, b in medians)
    if apart > MOST_ERRORS_APART:
        raise RuntimeError(f"The {case.name} medians differ from JAGS's by {apart:.1f} errors.")
    print(f"  {len(ours)} medians agree with JAGS's within {apart:.1f} Monte Carlo errors.")
    rates = []
    for who, draws, times in (("shark_calc", ours, our_times), ("JAGS", theirs, their_times)):
        size, name = _worst(draws)
        rates.append(min(size, MOST_EFFECTIVE) / np.array(times))
        print(
            f"  {who}: {size:,.0f} effective samples of {name} in {times[0]:.1f} s "
            f"({times[1]:.1f} s of CPU), {rates[-1][0]:,.1f} a second."
        )
    print("  {:.0f} times JAGS ({:.0f} times by CPU).".format(*rates[0] / rates[1]))


def run() -> None:
    if not shutil.which("Rscript") or not shutil.which("jags"):
        print("State-space: skipped, since it needs JAGS, R and rjags.")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _compare(dusky := _dusky(folder), folder)
        if ALBACORE.exists():
            _compare(_albacore(dusky.model), folder)
        else:
            print("State-space, albacore: skipped, since ../shared/data is absent.")


if __name__ == "__main__":
    run()
