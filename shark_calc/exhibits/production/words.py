"""The production curve, in words."""

from typing import cast

from shark_calc.exhibits.report import Report
from shark_calc.models.production.projection import ProductionState


def shape_sentence(report: Report, analysis: str = "production") -> str:
    """Where the base run's curve peaks."""
    curve = cast("ProductionState", report.fit(analysis).projector).curve
    text = f"Here the shape is {curve.shape:.3g}, which puts the peak at "
    text += f"{curve.bmsy_over_k:.0%} of the carrying capacity."
    if curve.shape > 2:
        text += " Above that capacity, the curve continues as the logistic of the same slope."
    return text
