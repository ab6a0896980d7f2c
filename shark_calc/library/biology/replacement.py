"""Steepness from a life history, and how far each vital rate is from the limit of replacement."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from shark_calc.assessment.output import Output
from shark_calc.exhibits.biology.steepness import draw_feasible
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.library.biology import life, vital_rates
from shark_calc.library.biology.specimen_fit import SpecimenFit
from shark_calc.library.biology.summary import Summarized

_LIMITS = ["least_pup_survival", "least_litter_size", "greatest_mortality", "latest_maturity"]


@dataclass(frozen=True, eq=False, repr=False)
class Steepness(Summarized):
    """What `steepness` returns.

    Attributes
    ----------
    steepness, alpha, spawners_per_recruit : float
        h, the maximum lifetime reproductive rate, and phi0: the female pups that a one-year-old
        female bears in its life without fishing.
    limits : pandas.Series
        The value of each vital rate at which alpha is 1, with the others held:
        ``least_pup_survival``, ``least_litter_size``, ``greatest_mortality`` (one M for all ages
        from 1) and ``latest_maturity`` (knife-edge). It is NaN where no value is enough.
    schedules, parameters : pandas.DataFrame
        The life history in use, as in `Demography`.
    warnings : tuple of str
        The warnings that the call gave.

    Examples
    --------
    >>> from shark_calc import biology
    >>> life = {"maximum_age": 30, "age_50_mature": 12, "natural_mortality": 0.12}
    >>> found = biology.steepness(life | {"litter_size": 8, "reproductive_cycle": 2})
    >>> print(found.limits["least_litter_size"].round(2))
    1.91
    """

    steepness: float
    alpha: float
    spawners_per_recruit: float
    limits: pd.Series
    schedules: pd.DataFrame
    parameters: pd.DataFrame
    warnings: tuple[str, ...]
    _output: Output

    def _draw(self) -> FigureExhibit:
        """The pairs of vital rates that keep steepness above 0.2."""
        exhibit = draw_feasible([("This stock", self._output)])
        if "litter_size" not in set(self.parameters["parameter"]):
            exhibit.figure.axes[0].set_xlabel("Pups a year, at the most fertile age")
        return exhibit

    def _title(self) -> str:
        return "Steepness from the life history"

    def _table(self) -> pd.DataFrame:
        names = ("steepness", "alpha", "spawners_per_recruit")
        values = pd.Series({name: getattr(self, name) for name in names} | dict(self.limits))
        texts = values.map(lambda value: "none" if pd.isna(value) else f"{value:.3g}")
        return texts.rename_axis("Quantity").to_frame("Value")

    def _note(self) -> str:
        return "The last four are the limits of steepness above 0.2, with the other rates held."


def steepness(
    parameters: life.Stated | None = None,
    *,
    by_age: pd.DataFrame | None = None,
    growth: SpecimenFit | None = None,
    maturity: SpecimenFit | None = None,
    mortality: vital_rates.Mortality | None = None,
    lengths: Mapping[str, str] | None = None,
    spawning_time: float = 0.0,
    maturity_lag: float = 0.0,
    plus_group: bool = True,
) -> Steepness:
    """Find the Beverton-Holt steepness that a life history implies.

    h = alpha / (4 + alpha), where alpha = S0 phi0 is pup survival at low density times unfished
    spawners per recruit (Myers et al. 1999). A stock can replace itself only if h is above 0.2.
    The vital rates are taken as known; `simulate_life_tables` gives a distribution.

    Parameters
    ----------
    parameters, by_age, growth, maturity, mortality, lengths : optional
        The life history, as for `simulate_life_tables`.
    spawning_time : float
        The share of a year gone at pupping.
    maturity_lag : float
        Years from maturity to the first litter.
    plus_group : bool
        If false, no animal outlives the maximum age.

    Returns
    -------
    Steepness

    Examples
    --------
    >>> from shark_calc import biology
    >>> life = {"maximum_age": 30, "age_50_mature": 12, "natural_mortality": 0.12}
    >>> found = biology.steepness(life | {"litter_size": 8, "reproductive_cycle": 2})
    >>> round(found.alpha, 2), round(found.steepness, 2)
    (4.19, 0.51)
    """
    run = {"spawning_time": spawning_time, "maturity_lag": maturity_lag, "plus_group": plus_group}
    places = life.setting_places("steepness.base", run)
    with life.life_call(places, vital_rates.phrases(mortality)) as call:
        section = life.life_history(call, parameters, growth, maturity, lengths)
        section |= vital_rates.table_by_age(call, by_age, mortality)
        outputs = life.run(call, {"life_history": section, "steepness": {"base": run}})
        output, history = outputs["steepness"], outputs["life_history"]
        if (alpha := output.number("alpha")) <= 1:
            call.warn(
                f"This life history cannot replace itself even without fishing: alpha is "
                f"{alpha:.3f} and must be above 1. The result's `limits` say what would."
            )
    return Steepness(
        output.number("steepness"),
        alpha,
        output.number("spawners_per_recruit"),
        output.frames["cases"][_LIMITS].astype(float).iloc[0].rename("limit"),
        vital_rates.schedules(history),
        history.frames["parameters"],
        tuple(call.warnings),
        output,
    )
