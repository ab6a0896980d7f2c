"""The MCMC draws of an SS3 run."""

import pandas as pd

from shark_calc.inputs.problems import Warn
from shark_calc.inputs.programs.output import ProgramOutput
from shark_calc.inputs.programs.trajectory import FEWEST_DRAWS


def derived_draws(output: ProgramOutput, warn: Warn) -> pd.DataFrame | None:
    """The derived quantities by draw, if there are enough draws and they are this run's."""
    if (long := output.tables.get("draws")) is None:
        return None
    quantities = output.tables["quantities"].set_index("label")["value"]
    draws = long[long["label"].isin(quantities.index)].pivot(
        index="draw", columns="label", values="value"
    )
    unused = "They are not used."
    if draws.empty:
        warn(f"The MCMC draws hold no derived quantities. {unused} Run -mceval again.")
    elif len(draws) < FEWEST_DRAWS:
        warn(f"There are only {len(draws)} MCMC draws, and {FEWEST_DRAWS} are needed. {unused}")
    elif not _surround(draws, quantities):
        warn(f"The MCMC draws do not match the report, and may be another run's. {unused}")
    else:
        return draws
    return None


def _surround(draws: pd.DataFrame, estimates: pd.Series) -> bool:
    """Whether they have the report's years, and span its estimates unless it has only zeros.

    F is compared too, since only the report says what its basis is.
    """
    for pattern in (r"SSB_(\d+|Virgin)", r"F_\d+"):
        printed = estimates[estimates.index.str.fullmatch(pattern)]
        if not printed.index.isin(draws.columns).all():
            return False
        drawn, margin = draws[printed.index], 0.001 * printed.abs()
        is_spanned = printed.between(drawn.min() - margin, drawn.max() + margin)
        if is_spanned.mean() <= 0.5 and printed.any():
            return False
    return True


def parameter_draws(output: ProgramOutput, posterior: pd.DataFrame | None) -> pd.DataFrame | None:
    if posterior is None:
        return None
    long = output.tables["draws"]
    rows = long[~long["label"].isin(output.tables["quantities"]["label"])]
    draws = rows.pivot(index="draw", columns="label", values="value")[rows["label"].unique()]
    return draws.rename_axis(index=None, columns=None) if len(draws) == len(posterior) else None


def with_posterior(parameters: pd.DataFrame, draws: pd.DataFrame) -> pd.DataFrame:
    """The table of parameters, with the median and SD of each one that was drawn."""
    labels, is_drawn = parameters["parameter"], parameters["parameter"].isin(draws.columns)
    return parameters.assign(
        estimate=labels.map(draws.median()).where(is_drawn, parameters["estimate"]),
        sd=labels.map(draws.std()),
    )
