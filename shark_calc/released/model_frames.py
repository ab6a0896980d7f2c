"""Release 0.1.0 gave a model's result as named `frames` and a `state`."""

from dataclasses import replace

import pandas as pd

from shark_calc.assessment.output import Output

_FRAMES = {
    "trajectory": "trajectory",
    "status": "draws",
    "fit": "index_fits",
    "predictions": "predictions",
    "convergence": "checks",
    "parameters": "parameters",
    "densities": "densities",
}


def with_released_names(output: Output) -> Output:
    if (fit := output.fit) is None:
        return output
    frames = {
        old: frame for old, new in _FRAMES.items() if (frame := getattr(fit, new)) is not None
    }
    return replace(output, frames={**frames, **output.frames}, state=fit.projector)


def with_median_column(estimates: pd.DataFrame, heading: str) -> pd.DataFrame:
    """That release's table of estimates headed a mode "Median" too."""
    return estimates.assign(Median=estimates[heading])
