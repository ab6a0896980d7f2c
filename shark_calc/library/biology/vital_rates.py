"""A whole life history, with its mortality and fecundity, for life tables and steepness."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from shark_calc.assessment.output import Output
from shark_calc.errors import ArgumentError
from shark_calc.library.biology.mortality import MortalityEstimates
from shark_calc.library.call import Call

Mortality: TypeAlias = MortalityEstimates | pd.Series


def phrases(mortality: Mortality | None) -> Mapping[str, str]:
    """How messages should name the table by age."""
    name = "`by_age`" if mortality is None else "`mortality`"
    return {
        r"and state natural_mortality if one suits the stock better": (
            "and pass one as `mortality` if it suits the stock better"
        ),
        r"a (proportion_mature|fecundity) column to the table by age": r"a \1 column to `by_age`",
        r"(?:The natural_mortality column of the|[Tt]he) table by age": name,
        r"it names no life history\. ?": "there is no life history.",
        r"Add a table as parameters or by_age": "Pass `parameters` or `by_age`",
        r'run "base"|\ba run(?= changes)': "this",
    }


def table_by_age(
    call: Call, by_age: pd.DataFrame | None, mortality: Mortality | None
) -> dict[str, Any]:
    """The part of the `life_history` section that holds either argument."""
    if mortality is None:
        if by_age is None:
            return {}
        return {"by_age": call.table("by_age", by_age, "life_history_by_age")}
    if by_age is not None:
        raise ArgumentError(
            "mortality: it cannot be passed together with `by_age`.\n"
            "Give `by_age` a column natural_mortality instead."
        )
    rates = mortality.rates["average"] if isinstance(mortality, MortalityEstimates) else mortality
    if not isinstance(rates, pd.Series):
        raise ArgumentError(
            "mortality: this is neither a result of natural_mortality nor a Series by age.\n"
            'Pass one column of the rates, as in natural_mortality(life).rates["hoenig"], or state '
            "one rate for all ages as natural_mortality in `parameters`."
        )
    frame = rates.rename_axis("age").to_frame("natural_mortality")
    return {"by_age": call.table("mortality", frame, "life_history_by_age")}


def schedules(life_history: Output) -> pd.DataFrame:
    """The females' rates at each age, with the share of pups that reach it."""
    table = life_history.frames["schedules"].set_index("age")
    survival = life_history.state.survival_at(table.index[:-1])
    return table.assign(survivorship=np.cumprod([1.0, *survival]))
