"""The catch of all fleets together."""

import pandas as pd

from shark_calc.assessment.output import Output


def yearly_catch(catch: Output) -> pd.Series:
    return catch.frames["catch"].groupby("year")["catch"].sum()
