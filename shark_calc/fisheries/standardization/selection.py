"""Forward selection of terms by their effect on the deviance per degree of freedom.

The rule sees only deviances, so it can be replayed on a printed table.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from scipy.special import chdtrc, fdtrc

from shark_calc.fisheries.standardization.records import YEAR, Term

ENTERED, FORCED = "entered", "forced"
_PASSED = "passed"


@dataclass(frozen=True)
class Rule:
    """A term enters if it is significant and cuts the deviance per degree of freedom enough.

    `exact_lognormal_test` takes the likelihood ratio's P value from F. Its χ² approximation admits
    far too many terms where there are few sets to a cell.
    """

    significance: float = 0.05
    least_reduction: float = 0.01
    interactions: bool = True
    exact_lognormal_test: bool = True


@dataclass(frozen=True)
class Deviance:
    """What the rule knows of a model. `finite` is false if its last term has no finite estimate."""

    deviance: float
    df: int
    dispersion: float = 1.0
    finite: bool = True

    @property
    def per_df(self) -> float:
        return self.deviance / self.df if self.df > 0 else math.nan


@dataclass(frozen=True)
class Trial:
    """One row of a deviance table: `term` added to the model of `parent`.

    `reduction` is the share by which it cuts the parent's deviance per degree of freedom.
    """

    parent: tuple[Term, ...]
    term: Term
    model: Deviance
    parameters: int
    reduction: float
    chi_square: float
    p: float
    outcome: str


# The model of these terms, the last of them new; None if it is not to be tried.
Evaluate = Callable[[tuple[Term, ...]], Deviance | None]


def likelihood_ratio(parent: Deviance, model: Deviance, lognormal_sets: int | None) -> float:
    """The scaled drop in deviance or, where the variance is estimated, n ln(D₀ / D₁)."""
    if model.deviance == 0:
        return math.inf if parent.deviance > 0 else 0.0
    if lognormal_sets:
        return lognormal_sets * math.log(parent.deviance / model.deviance)
    return (parent.deviance - model.deviance) / model.dispersion


def chi_square_p(statistic: float, df: int) -> float:
    return float(chdtrc(df, max(statistic, 0.0))) if df > 0 else math.nan


def f_test_p(parent: Deviance, model: Deviance) -> float:
    """The exact P value of the likelihood ratio of two lognormal models."""
    df = parent.df - model.df
    return float(fdtrc(df, model.df, max(parent.deviance - model.deviance, 0) / df / model.per_df))


def entered_terms(trials: Sequence[Trial]) -> tuple[Term, ...]:
    return tuple(trial.term for trial in trials if trial.outcome in (ENTERED, FORCED))


@dataclass(frozen=True)
class Selector:
    """Builds a model from the `null` one. `lognormal` picks the form of the test."""

    evaluate: Evaluate
    null: Deviance
    lognormal: bool
    rule: Rule

    def forward(self, variables: Sequence[str], forced: Sequence[Term] = ()) -> list[Trial]:
        """Main effects, then year and the `forced` terms if they are not in, then interactions."""
        trials: list[Trial] = []
        main_effects: list[Term] = [(name,) for name in variables]
        self._add_best(trials, main_effects)
        before = len(trials)
        self._force(trials, [(YEAR,), *(term for term in forced if len(term) == 1)])
        if len(trials) > before:
            self._add_best(trials, main_effects)
        pairs = list(combinations([name for (name,) in entered_terms(trials)], 2))
        self._force(trials, forced)
        self._add_best(trials, pairs if self.rule.interactions else [])
        return trials

    def in_order(self, terms: Sequence[Term]) -> list[Trial]:
        """Add every term, without selection."""
        trials: list[Trial] = []
        self._force(trials, terms)
        return trials

    def _force(self, trials: list[Trial], terms: Sequence[Term]) -> None:
        for term in terms:
            trials += [replace(trial, outcome=FORCED) for trial in self._try(trials, [term])]

    def _add_best(self, trials: list[Trial], terms: Sequence[Term]) -> None:
        while True:
            step = sorted(self._try(trials, terms), key=lambda trial: -trial.reduction)
            best = next((trial for trial in step if trial.outcome == _PASSED), None)
            trials += [replace(t, outcome=ENTERED) if t is best else t for t in step]
            if best is None:
                return

    def _try(self, trials: Sequence[Trial], terms: Sequence[Term]) -> Iterator[Trial]:
        entered = entered_terms(trials)
        parent = [self.null, *(t.model for t in trials if t.outcome in (ENTERED, FORCED))][-1]
        for term in terms:
            if set(term) in map(set, entered) or not (model := self.evaluate((*entered, term))):
                continue
            parameters = parent.df - model.df
            cut = 1 - model.per_df / parent.per_df if parent.per_df > 0 and model.df > 0 else 0.0
            statistic = likelihood_ratio(
                parent, model, self.null.df + 1 if self.lognormal else None
            )
            exact = self.lognormal and self.rule.exact_lognormal_test
            if exact and parameters > 0 and model.per_df > 0:
                p = f_test_p(parent, model)
            else:
                p = chi_square_p(statistic, parameters)
            outcome = self._outcome(model, parameters, cut, p)
            yield Trial(entered, term, model, parameters, cut, statistic, p, outcome)

    def _outcome(self, model: Deviance, parameters: int, reduction: float, p: float) -> str:
        if parameters <= 0:
            return "aliased"
        if not model.finite or model.df <= 0:
            return "no finite estimate"
        if p > self.rule.significance:
            return "not significant"
        return _PASSED if reduction >= self.rule.least_reduction else "too small a reduction"
