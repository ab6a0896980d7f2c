"""The frames of one survey or of several, and the words for what they hold."""

from collections.abc import Collection

import pandas as pd

from shark_calc.assessment.analyses.standardization import LENGTHS, REAL, SIMULATED
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.report import Report

PARTS = {
    "binomial": "Proportion positive",
    "lognormal": "Positive catches (lognormal)",
    "poisson": "Positive catches (Poisson)",
}
_OUTCOMES = {
    "Passed": "the term met the rule, but another did better at that step",
    "Too small": "the term is significant, but cuts deviance/df too little",
    "Forced": "the term enters whatever its test, as year must",
    "Aliased": "the terms already in the model determine this one, so it has no test",
    "Other sets": "the model was fitted to other sets than its parent, so the two do not compare",
}


def survey_frame(report: Report, name: str, survey: str | None) -> pd.DataFrame:
    """The frame of `survey`, or of every real one, with a column `analysis` to tell its source."""
    real = LENGTHS if name == "lengths" else REAL
    analysis = SIMULATED if survey and report.has(SIMULATED, survey) else real
    names = [survey] if survey else report.scenarios(real)
    outputs = {scenario: report.output(analysis, scenario).frames for scenario in names}
    frames = [f[name].assign(survey=s, analysis=analysis) for s, f in outputs.items() if name in f]
    if not frames:
        raise SharkCalcError(f'No survey under "standardization" has {name}. Name its records.')
    return pd.concat(frames, ignore_index=True)


def is_simulated(frame: pd.DataFrame) -> bool:
    return bool((frame["analysis"] == SIMULATED).any())


def marked(text: str, frame: pd.DataFrame) -> str:
    return f"{text} (simulated)" if is_simulated(frame) else text


def outcome_notes(outcomes: Collection[str]) -> list[str]:
    """What those of a deviance table's outcomes mean that do not explain themselves."""
    return [f"{name}: {meaning}." for name, meaning in _OUTCOMES.items() if name in outcomes]


def model_label(terms: str) -> str:
    """A model as a reader sees it.

    >>> model_label("bait_type + area*year"), model_label("")
    ('Bait type + area × year', 'Null')
    """
    text = terms.replace("*", " × ").replace("_", " ") or "null"
    return text[0].upper() + text[1:]


def step_label(part: str, parent: str) -> str:
    """The heading over the terms that were tried at one step."""
    return PARTS[part] + (
        f", added to {parent.replace('*', ' × ').replace('_', ' ')}" if parent else ""
    )
