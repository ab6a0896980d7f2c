"""What any model's set-up and probe return. `Job` says when each is called."""

from collections.abc import Iterable

import pandas as pd

from shark_calc.arrays import IntArray
from shark_calc.assessment.output import Output, Result, results_by_key


def setup_output(years: IntArray, warnings: list[str]) -> Output:
    return Output(frames={"years": pd.DataFrame({"year": years})}, warnings=warnings)


def density_results(log_density: Iterable[float]) -> list[Result]:
    values = list(log_density)
    return results_by_key("log_density", range(1, len(values) + 1), values)
