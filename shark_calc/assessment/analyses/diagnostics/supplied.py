"""The pass or fail table of a run whose peels and jitters another program made."""

from collections.abc import Iterator, Sequence

import pandas as pd

from shark_calc.assessment.analyses.diagnostics import verdicts
from shark_calc.assessment.analyses.diagnostics.verdict import Verdict, verdict_table
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output, Result
from shark_calc.assessment.supplied_refits import (
    SAME_OBJECTIVE,
    jitter_table,
    sort_jitters,
    sort_peels,
)

_COMPARED = ("spawners", "fishing_mortality", "stock_ratio", "f_ratio")
WITH_EVERY_PEEL = "mohns_rho_of_all"


def run(model: Output, peels: Sequence[Output], restarts: Sequence[Output]) -> Output:
    """A peel that is not usable is left out of Mohn's rho, which is also given with it."""
    fit = model.require_fit()
    every, unread = sort_peels(fit, peels)
    usable = {n: peel for n, peel in every.items() if not peel.faults}
    names = [name for name in _COMPARED if name in fit.trajectory]
    retrospective = verdicts.retrospective(fit, usable, names)
    rhos = [*verdicts.rhos(retrospective, fit, has_error=False)]
    of_all = [*verdicts.rhos(verdicts.retrospective(fit, every, names), fit, has_error=False)]
    own_jitters, other_runs = sort_jitters(fit, restarts)
    hindcast, jitters = verdicts.hindcast(fit.last_year, usable), jitter_table(fit, own_jitters)
    refits = [
        *(Verdict("Refits", "Peel", None, "is read", False, reason) for reason in unread),
        *_unusable_peels(every, rhos, of_all),
        *_jitter_verdicts(jitters, len(restarts)),
    ]
    table = verdict_table([*verdicts.of_the_fit(fit, rhos, hindcast), *refits])
    results = [*rhos, *(Result("objective", r.objective, "mode", r.run) for r in _known(jitters))]
    if len(usable) < len(every):
        results += [Result(rho.quantity, rho.value, WITH_EVERY_PEEL) for rho in of_all]
    warnings = [verdict.remedy for verdict in refits if verdict.passed is False]
    warnings += [f"A jitter is left out. {reason}" for reason in other_runs]
    frames = {"retrospective": retrospective, "hindcast": hindcast, "jitters": jitters}
    return Output(results, {"verdicts": table, **frames}, warnings=warnings)


def _known(jitters: pd.DataFrame) -> Iterator:
    return jitters.dropna(subset="objective").drop_duplicates("run").itertuples()


def _unusable_peels(
    peels: dict[int, ModelFit], rhos: Sequence[Result], of_all: Sequence[Result]
) -> Iterator[Verdict]:
    effect = ""
    if rhos and of_all:
        name = verdicts.QUANTITY_WORDS[rhos[0].quantity].lower()
        values = (f"{rho.value:+.2f}".replace("-", "−") for rho in (of_all[0], rhos[0]))
        effect = " With every peel, Mohn's ρ for {} would be {}, and not {}.".format(name, *values)
    for years, peel in peels.items():
        if peel.faults:
            remedy = (
                f"Peel {years} (“{peel.label}”) is left out, because {', and '.join(peel.faults)}."
                f"{effect} Run it again, starting from the full run's estimates."
            )
            yield Verdict("Refits", f"Peel {years}", None, "is usable", False, remedy)


def _jitter_verdicts(jitters: pd.DataFrame, tried: int) -> Iterator[Verdict]:
    """A jitter that ends higher has found a poorer optimum, which is no fault of the run."""
    if not tried:
        return
    better = jitters[jitters["difference"] < -SAME_OBJECTIVE].sort_values("difference")
    remedy = ""
    if len(better):
        best = better.iloc[0]
        remedy = (
            f"The run is not at the best optimum: the jitter “{best['run']}” has an objective "
            f"{-best['difference']:.2f} lower. Start the run from that jitter's estimates."
        )
    group = "Jittered starts"
    yield Verdict(group, f"Better optima, of {tried}", len(better), "0", better.empty, remedy)
    same = int((jitters["difference"].abs() <= SAME_OBJECTIVE).sum())
    remedy = "No jitter came back to the run's optimum. Run more of them, with a smaller jitter."
    yield Verdict(group, f"The same optimum, of {tried}", same, "over 0", same > 0, remedy)
