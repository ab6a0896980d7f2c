"""Population growth from Monte Carlo life tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from shark_calc.assessment.output import Output
from shark_calc.errors import ArgumentError
from shark_calc.exhibits.biology.demography import STATISTICS, draw_distributions
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.library.biology import life, vital_rates
from shark_calc.library.biology.specimen_fit import SpecimenFit
from shark_calc.library.biology.summary import Summarized


@dataclass(frozen=True, eq=False, repr=False)
class Demography(Summarized):
    """What `simulate_life_tables` returns.

    Attributes
    ----------
    r_prior : tuple of float
        The mean and CV of r in the life tables where it is above 0, as
        ``shark_calc.fit_production`` takes them.
    estimates : pandas.DataFrame
        The ``mean``, ``sd``, ``median`` and ``lower`` and ``upper`` 95% limits, and the mean's
        Monte Carlo error, ``mc_error``. Its rows are ``r``, ``lambda``, ``R0``,
        ``generation_time`` (ln R0 / r), ``generation_time_stable`` and ``generation_time_cohort``
        (the mean age of mothers in the stable population and in a cohort), three elasticities
        in percent, ``steepness``, ``alpha`` and ``inflection_point`` (Bmsy/K).
    draws : pandas.DataFrame
        The same quantities in each of the first 10,000 life tables.
    schedules : pandas.DataFrame
        The life history as given, indexed by age: ``natural_mortality``, ``proportion_mature``,
        ``female_pups`` per year, ``survivorship`` and, if it is known, ``weight``.
    parameters : pandas.DataFrame
        Each ``parameter`` in use, with its ``sex``, ``value`` and ``reference``.
    warnings : tuple of str
        The warnings that the call gave.

    Examples
    --------
    >>> from shark_calc import biology
    >>> life = {"maximum_age": 30, "age_50_mature": 12, "natural_mortality": 0.12}
    >>> tables = biology.simulate_life_tables(life | {"litter_size": 8, "reproductive_cycle": 2})
    >>> round(tables.estimates.loc["generation_time", "mean"])
    17
    """

    r_prior: tuple[float, float]
    estimates: pd.DataFrame
    draws: pd.DataFrame
    schedules: pd.DataFrame
    parameters: pd.DataFrame
    warnings: tuple[str, ...]
    _output: Output

    def _draw(self) -> FigureExhibit:
        """The distributions of r, generation time, steepness and the inflection point."""
        return draw_distributions(self._output)

    def _title(self) -> str:
        return "Monte Carlo life tables"

    def _table(self) -> pd.DataFrame:
        table = self.estimates[list(STATISTICS)].rename(columns=STATISTICS)
        return table.map(format_number).rename_axis("Quantity")

    def _note(self) -> str:
        mean, cv = self.r_prior
        growing = self._output.number("growing", "probability")
        return (
            f"r is above 0 in {growing:.1%} of the tables. Those give r_prior a mean of "
            f"{mean:.3g} and a CV of {cv:.2g}. Elasticities are in percent."
        )


def simulate_life_tables(
    parameters: life.Stated | None = None,
    *,
    by_age: pd.DataFrame | None = None,
    growth: SpecimenFit | None = None,
    maturity: SpecimenFit | None = None,
    mortality: vital_rates.Mortality | None = None,
    lengths: Mapping[str, str] | None = None,
    seed: int = 1,
    **settings: Any,
) -> Demography:
    """Find r, generation time and a prior for r, from life tables with uncertain vital rates.

    Each table draws its mortality, litter size and lifespan (Cortés 2002), and solves the
    Euler-Lotka equation, sum of l(x) m(x) exp(-r x) = 1, for r (Caswell 2001). Growth and
    maturity are taken as known.

    Parameters
    ----------
    parameters : dict or pandas.DataFrame, optional
        As for `natural_mortality`, with ``litter_size`` (pups of both sexes) and
        ``reproductive_cycle`` (years between litters). It may state ``natural_mortality`` and
        ``pup_survival``. Without ``age_95_mature`` or `maturity`, maturity is knife-edge.
    by_age : pandas.DataFrame, optional
        A row for each ``age`` from 0, with any of ``natural_mortality``, ``proportion_mature``
        and ``fecundity`` (pups of both sexes per female per year). Each replaces its parameters.
    growth, maturity, lengths : optional
        As for `natural_mortality`.
    mortality : MortalityEstimates or pandas.Series, optional
        A result of `natural_mortality`, whose average is used, or M by age, such as one column of
        its rates. Where nothing gives M, it is the estimators' average, with a warning.
    seed : int
        Seeds the draws.
    **settings
        The keys of a project's ``demography.base``. The main ones are ``draws`` (40,000),
        ``mortality_cv`` (0.2), ``litter_sd`` (a tenth of the mean), ``reproductive_cycles`` and
        ``lifespan`` (the likeliest and the greatest: the maximum age and 1.3 times that).

    Returns
    -------
    Demography
        Its ``r_prior`` is the ``r`` of ``shark_calc.fit_production``.

    Examples
    --------
    >>> from shark_calc import biology
    >>> life = {"maximum_age": 30, "age_50_mature": 12, "litter_size": 8, "reproductive_cycle": 2}
    >>> hoenig = biology.natural_mortality(life).rates["hoenig"]
    >>> mean, cv = biology.simulate_life_tables(life, mortality=hoenig).r_prior
    >>> round(mean, 2), round(cv, 1)
    (0.06, 0.4)
    """
    places = life.setting_places("demography.base", settings)
    places["demography"] = "simulate_life_tables"
    sections: dict[str, Any] = {"demography": {"base": settings}}
    if settings.get("survival_range") is not None:
        sections["mortality"] = {}
        if mortality is not None:
            raise ArgumentError(
                "mortality: `survival_range` would replace it.\nLeave out one of them."
            )
    with life.life_call(places, vital_rates.phrases(mortality)) as call:
        section = life.life_history(call, parameters, growth, maturity, lengths)
        section |= vital_rates.table_by_age(call, by_age, mortality)
        outputs = life.run(call, {"life_history": section, **sections}, seed)
    output, history = outputs["demography"], outputs["life_history"]
    return Demography(
        (output.number("r_prior", "mean"), output.number("r_prior", "cv")),
        _estimates(output),
        output.frames["draws"].copy(),
        vital_rates.schedules(history),
        history.frames["parameters"],
        tuple(call.warnings),
        output,
    )


def _estimates(output: Output) -> pd.DataFrame:
    errors = {r.quantity: r.mc_error for r in output.results if r.statistic == "mean"}
    rows = {
        quantity: {name: output.number(quantity, name) for name in (*STATISTICS, "sd")}
        | {"mc_error": errors[quantity]}
        for quantity in output.frames["draws"]
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("quantity")
