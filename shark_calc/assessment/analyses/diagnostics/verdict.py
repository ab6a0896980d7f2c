"""One row of a run's pass or fail table."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

_REMEDIES = {
    "Runs test": "The residuals run in streaks. Look for a change in catchability or for indices "
    "that conflict; split or drop the series in a scenario.",
    "Retrospective bias": "Estimates shift one way as years are added. Look for unreported catch "
    "or a change in catchability or productivity, and discount the last year's estimate.",
    "Hindcast skill": "The model predicts this index no better than its last value does. Do not "
    "lean on short-term projections; check that the index tracks the stock.",
    "Jittered starts": "The answer depends on the start. Search from more starts, report each "
    "mode, or tighten the prior of a parameter that the data do not determine.",
    "Posterior predictive": "The index strays further (P near 0) or less far (P near 1) than the "
    "model expects. Check its worst value, estimate its variance, or revise its CVs.",
    "Refits": "Peels and restarts are short runs, and some did not converge. Read the "
    "retrospective bias and hindcast skill as rough, and tighten the vaguest priors.",
}


class Verdict(NamedTuple):
    """`passed` is None where the data are too few for the check."""

    group: str
    check: str
    value: float | None
    rule: str
    passed: bool | None
    remedy: str = ""


def verdict_table(verdicts: Iterable[Verdict]) -> pd.DataFrame:
    rows = (v._replace(remedy=v.remedy or _REMEDIES.get(v.group, "")) for v in verdicts)
    return pd.DataFrame(rows, columns=Verdict._fields)
