"""What an analysis returns."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from shark_calc.errors import AnalysisError

if TYPE_CHECKING:
    from shark_calc.assessment.model_fit import ModelFit


@dataclass(frozen=True)
class Result:
    """One number of `results.csv`.

    `key` is the year or age, if any. `mc_error` is the Monte Carlo or numerical standard error.
    `rounding` bounds how far the rounding of printed inputs can move an arithmetic result.
    """

    quantity: str
    value: float
    statistic: str = "value"
    key: str | int = ""
    unit: str = ""
    mc_error: float = 0.0
    rounding: float = 0.0

    @property
    def name(self) -> str:
        """The last three parts of the result's address."""
        return f"{self.quantity}/{self.key}/{self.statistic}"


def results_by_key(
    quantity: str, keys: Iterable[Any], values: Iterable[float], **common: Any
) -> list[Result]:
    """One result for each year or age. `common` holds the other fields of `Result`."""
    return [
        Result(quantity, float(value), key=str(key), **common)
        for key, value in zip(keys, values, strict=True)
    ]


@dataclass(frozen=True)
class Output:
    """`results` are audited. `frames` and `state` serve exhibits and later analyses.

    A model gives its `fit`, and keeps in `frames` only what its own exhibits show.
    """

    results: Sequence[Result] = ()
    frames: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    state: Any = None
    warnings: Sequence[str] = ()
    fit: "ModelFit | None" = None

    @classmethod
    def of_model(
        cls,
        fit: "ModelFit",
        results: Sequence[Result] = (),
        frames: Mapping[str, pd.DataFrame] | None = None,
    ) -> "Output":
        return cls(results, frames or {}, warnings=fit.warnings, fit=fit)

    def require_fit(self) -> "ModelFit":
        if self.fit is None:
            raise AnalysisError("The model gave no fit. Return `Output.of_model(ModelFit(...))`.")
        return self.fit

    def __post_init__(self) -> None:
        counts = Counter(result.name for result in self.results)
        if repeated := [name for name, count in counts.items() if count > 1]:
            raise ValueError(f"Results share an address: {', '.join(repeated[:5])}")
        if undefined := [r.name for r in self.results if not math.isfinite(r.value + r.mc_error)]:
            raise AnalysisError(
                f"These results are not finite: {', '.join(undefined[:5])}. "
                "Check this analysis's settings and inputs for extreme values."
            )

    def number(self, quantity: str, statistic: str = "value", key: str | int = "") -> float:
        name = f"{quantity}/{key}/{statistic}"
        for result in self.results:
            if result.name == name:
                return float(result.value)
        raise KeyError(name)
