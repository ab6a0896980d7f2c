"""One part of a printed deviance table: its derived columns, and the selection rule replayed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment.output import Result
from shark_calc.fisheries.standardization.records import Term
from shark_calc.fisheries.standardization.selection import (
    Deviance,
    Rule,
    Selector,
    Trial,
    chi_square_p,
    f_test_p,
    likelihood_ratio,
)
from shark_calc.inputs.sections.deviance_tables import terms_of
from shark_calc.rounding import half_last_digit, rounding_bound


def rounded_results(
    key: str, formula: Callable[[FloatArray], dict[str, float]], inputs: Sequence[float]
) -> Iterator[Result]:
    """Each of the formula's finite quantities, with the most that rounded inputs can move it."""
    values = formula(np.array(inputs))
    halves = [half_last_digit(value) for value in inputs]
    bounds = rounding_bound(lambda moved: list(formula(moved).values()), inputs, halves)
    for (quantity, value), bound in zip(values.items(), bounds, strict=True):
        if np.isfinite(value):
            unit = "%" if quantity in ("reduction", "difference") else ""
            yield Result(quantity, value, key=key, unit=unit, rounding=float(np.nan_to_num(bound)))


def of_other_sets(row: Any) -> bool:
    """Whether a printed model's deviance cannot be compared with its parent's."""
    return getattr(row, "same_sets", "") == "no"


@dataclass(frozen=True)
class PrintedPart:
    series: str
    part: str
    rows: pd.DataFrame

    def key(self, *models: str) -> str:
        """The key of a result, such as "LPS binomial: state + year"."""
        return f"{self.series} {self.part}: {' + '.join(filter(None, models)) or 'null'}"

    def model(self, terms: str) -> Any:
        """The row of the model with these terms."""
        wanted = terms_of(terms)
        return next(r for r in self.rows.itertuples() if terms_of(r.parent, r.term) == wanted)

    def parameters(self, term: str) -> int:
        """The degrees of freedom that a term takes where it is first tried."""
        row = next(row for row in self.rows.itertuples() if row.term == term)
        return int(self.model(row.parent).df - row.df)

    def derived(self, ratio_decimals: int | None) -> Iterator[Result]:
        for row in self.rows.itertuples():
            if row.df > 0:
                yield from self._derived_row(row, ratio_decimals)

    def replay(self, rule: Rule) -> list[Trial]:
        """The rule's steps, among the models that are printed."""
        printed = {(terms_of(r.parent), terms_of(r.term)): r for r in self.rows.itertuples()}

        def evaluate(terms: tuple[Term, ...]) -> Deviance | None:
            *parent, term = ("*".join(term) for term in terms)
            row = printed.get((terms_of(*parent), terms_of(term)))
            if row is None or of_other_sets(row):
                return None
            return Deviance(row.deviance, row.df, finite=row.converged == "yes")

        null = self.model("")
        names = [term for term in self.rows["term"].unique() if term and "*" not in term]
        selector = Selector(
            evaluate, Deviance(null.deviance, null.df), self.part == "lognormal", rule
        )
        return selector.forward(names)

    def _derived_row(self, row: Any, ratio_decimals: int | None) -> Iterator[Result]:
        models = self.model(""), self.model(row.parent), row
        null_likelihood = getattr(models[0], "log_likelihood", np.nan)
        comparable = models[1].df >= row.df and not of_other_sets(row)
        anchored = self.part == "poisson" and np.isfinite(null_likelihood) and comparable

        def columns(inputs: FloatArray) -> dict[str, float]:
            null, parent, own = (Deviance(d, m.df) for d, m in zip(inputs, models, strict=False))
            found = {"deviance_per_df": own.per_df}
            if self.part == "binomial":
                found["log_likelihood"] = -own.deviance / 2
            if not row.term:
                return found
            if anchored:
                found["log_likelihood"] = inputs[3] + (null.deviance - own.deviance) / 2
            ratios = np.array([null.per_df, parent.per_df, own.per_df])
            ratios = ratios.round(ratio_decimals) if ratio_decimals else ratios
            found["reduction"] = 100 * (ratios[0] - ratios[2]) / ratios[0]
            found["difference"] = 100 * (ratios[1] - ratios[2]) / ratios[0]
            if comparable:
                sets = null.df + 1 if self.part == "lognormal" else None
                found["chi_square"] = likelihood_ratio(parent, own, sets)
                found["p"] = chi_square_p(found["chi_square"], parent.df - own.df)
                if sets and parent.df > own.df and own.deviance > 0:
                    found["exact_p"] = f_test_p(parent, own)
            return found

        inputs = [model.deviance for model in models]
        if anchored:
            inputs.append(null_likelihood)
        return rounded_results(self.key(row.parent, row.term), columns, inputs)
