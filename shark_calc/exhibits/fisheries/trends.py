"""Linear trends in tables and in words."""

from typing import Any

import pandas as pd

from shark_calc.exhibits.report import Report

SIGNIFICANCE = 0.05
STARS_NOTE = "Significant at the 5% (*), 1% (**) or 0.1% (***) level."


def direction(slope: float, p_value: float) -> str:
    """The word for a significant trend, with its stars."""
    if p_value >= SIGNIFICANCE:
        return "no clear trend"
    stars = "*" * sum(p_value < level for level in (SIGNIFICANCE, 0.01, 0.001))
    return f"{'increasing' if slope > 0 else 'decreasing'} {stars}"


def trend_cells(report: Report, run: str, trend: dict[Any, Any]) -> dict[str, Any]:
    """The cells for one row of a `trends` frame of the job `run`."""

    def address(quantity: str) -> str:
        return f"{run}/{quantity}/{trend['series']} {trend['period']}/value"

    return {
        "Years": trend["period"].replace("-", "–"),
        "Values": trend["n"],
        "Slope a year": report.value(address("slope"), "2s"),
        "R^{2}": report.value(address("r_squared"), ".2f"),
        "P": report.value(address("p_value"), "p"),
        "Trend": direction(trend["slope"], trend["p_value"]),
    }


def whole_series(trends: pd.DataFrame) -> pd.DataFrame:
    """The trend of each whole series, which is listed before its periods, by series."""
    return trends.drop_duplicates("series").set_index("series")
