"""Small simulated runs in the format of Stock Synthesis. `Run` lists the options."""

import numpy as np
import pandas as pd

from tests.imported.ss3_report import SIMULATED, STARTED, report, text_of
from tests.imported.ss3_run import BINS, FLEETS, SAMPLE_SIZE, Run


def write_run(folder, **options):
    """Gives the `Run`, whose `trajectory`, `catch`, `indices` and `derived` are the truth."""
    run = Run(**options)
    files = {run.report_name: report(run)}
    if run.report_name.casefold() == "report.sso":
        files["CompReport.sso"] = text_of(run, _compositions(run))
        files["covar.sso"] = text_of(run, _covariance(run))
        files["starter.ss"] = (
            f"{SIMULATED}\n{-run.peel} # retrospective year relative to end year\n"
        )
    if run.mcmc:
        for name, draws in zip(("posteriors", "derived_posteriors"), run.draws, strict=True):
            files[f"{name}.sso"] = text_of(run, _posterior(draws))
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    return run


def _compositions(run):
    yield from (f"#V{run.version}", SIMULATED, f"StartTime: {STARTED}", "")
    yield from (("Pop_Bin: ", *range(1, len(BINS) + 1)), ("Length: ", *BINS), "")
    yield "Composition_Database"
    columns = "Yr Time Fleet Repl. Sexes Kind Part Ageerr Sex Lbin_lo Lbin_hi"
    yield columns, "Bin Obs Exp Pearson Nsamp_adj Used?"
    for kind, fleet, year, bins, observed, expected in run.compositions:
        sample = year, year + 0.5, FLEETS.index(fleet) + 1, 1, 3 if run.sexes == 2 else 0, kind, 0
        span = (1, 1) if kind == "LEN" else (BINS[0], BINS[-1])
        pearson = (observed - expected) / np.sqrt(expected * (1 - expected) / SAMPLE_SIZE)
        for (sex, n), seen in np.ndenumerate(observed):
            is_used = year <= run.last_year
            fit = (pearson[sex, n], SAMPLE_SIZE, "_") if is_used else ("NA", SAMPLE_SIZE, "skip")
            yield *sample, int(kind == "AGE"), sex + 1, *span, bins[n], seen, expected[sex, n], *fit
        yield *sample, int(kind == "AGE"), 1, *span
    yield " End_comp_data"


def _covariance(run):
    yield from (f"#V{run.version}", SIMULATED, f"start_time: {STARTED}", "")
    yield len(run.sds), len(run.sds) + len(run.derived)
    yield "active-i active-j all-i all-j Par?-i Par?-j label-i label-j corr"
    if not run.has_hessian:
        yield "Variances are 0.0 for first two elements, so do not write"
        return
    own = pd.DataFrame(np.diag([*run.sds.values()]), [*run.sds], [*run.sds])
    effects = pd.concat([own, run.effects])
    covariance = effects.to_numpy() @ effects.to_numpy().T
    sds = np.sqrt(covariance.diagonal())
    correlation = covariance / np.maximum(np.outer(sds, sds), 1e-300)
    names = [("Par" if label in run.sds else "Der", label) for label in effects.index]
    for i, (kind, label) in enumerate(names):
        yield f"{i + 1} 0 {i + 1} {i + 1} {kind}  Std {label}   _   {sds[i]:.6g}"
        for j, (its_kind, other) in enumerate(names[:i]):
            place = f"{i + 1} {j + 1}"
            yield f"{place} {place} {kind}  {its_kind} {label} {other} {correlation[i, j]:.6g}"


def _posterior(draws):
    yield from (SIMULATED, ("Iter Objective_function", *draws))
    yield from ((n, 255.0, *values) for n, values in enumerate(draws.to_numpy(), 1))
