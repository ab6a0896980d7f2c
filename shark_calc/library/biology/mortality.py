"""Natural mortality by the published indirect estimators."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.biology.mortality import BY_AGE, CONSTANT, draw_estimates
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.inputs.life_parameters import LifeParameters
from shark_calc.library.biology import life
from shark_calc.library.biology.specimen_fit import SpecimenFit
from shark_calc.library.biology.summary import Summarized
from shark_calc.library.call import Call
from shark_calc.library.frames import as_frame

# A project's life history must give these. No estimator reads them, and no result shows them.
_UNREAD = ("litter_size", "reproductive_cycle")
_UNSTATED = "No natural mortality is stated"
_PHRASES = {
    r"a proportion_mature column to the table by age": (
        "pass `maturity`, which needs a growth curve if it is by length"
    ),
}


@dataclass(frozen=True, eq=False, repr=False)
class MortalityEstimates(Summarized):
    """What `natural_mortality` returns.

    Attributes
    ----------
    rates : pandas.DataFrame
        M per year, indexed by age. It has a column for each estimator that the parameters allow,
        their ``average``, and the ``curve`` M0 exp(-c age) fitted to that.
    parameters : pandas.DataFrame
        Each ``parameter`` of the life history, with its ``sex``, ``value`` and ``reference``.
    warnings : tuple of str
        The warnings that the call gave.

    Examples
    --------
    >>> from shark_calc import biology
    >>> biology.natural_mortality({"maximum_age": 30, "age_50_mature": 15}).rates.columns.tolist()
    ['hoenig', 'jensen_maturity', 'rikhter_efanov', 'average', 'curve']
    """

    rates: pd.DataFrame
    parameters: pd.DataFrame
    warnings: tuple[str, ...]

    def _draw(self) -> FigureExhibit:
        """M at age by every estimator."""
        figure, (axes,) = theme.new_figure(row_height=3.9)
        draw_estimates(axes, self.rates, "Natural mortality (per year)")
        axes.set(xlabel="Age (years)", ylim=(0, None))
        theme.legend_below(figure, [axes], 3)
        average = self.rates["average"]
        alt = (
            f"The average M is {average.iloc[0]:.2f} at birth and {average.iloc[-1]:.2f} at age "
            f"{average.index[-1]}."
        )
        return FigureExhibit(figure, alt, self.rates)

    def _title(self) -> str:
        return "Natural mortality per year"

    def _table(self) -> pd.DataFrame:
        oldest, used = self.rates.index[-1], LifeParameters.from_table(self.parameters)
        ages = sorted({0, min(round(used["age_50_mature"]), oldest), oldest})
        table = self.rates.loc[ages].T.map("{:.3f}".format).rename_axis("Estimator")
        return table.set_axis([f"Age {age}" for age in ages], axis="columns")

    def _note(self) -> str:
        if absent := [name for name in CONSTANT | BY_AGE if name not in self.rates]:
            return f"These parameters give no estimate by {', '.join(absent)}."
        return ""


def natural_mortality(
    parameters: life.Stated,
    *,
    growth: SpecimenFit | None = None,
    maturity: SpecimenFit | None = None,
    lengths: Mapping[str, str] | None = None,
    **settings: Any,
) -> MortalityEstimates:
    """Estimate the females' natural mortality at each age, by up to ten indirect estimators.

    Parameters
    ----------
    parameters : dict or pandas.DataFrame
        Numbers by name, or a project's table with ``parameter``, ``value`` and optionally
        ``sex``. Lengths are in cm, weights in kg and times in years. It needs ``maximum_age``
        and, without `maturity`, ``age_50_mature``. More estimators answer given ``linf``, ``k``
        and ``t0``; ``weight_a`` and ``weight_b``; and ``temperature``.
    growth, maturity : SpecimenFit, optional
        Results of `fit_growth` and `fit_maturity`. They replace the stated values. The females'
        fit is used, or else that of both sexes.
    lengths : dict, optional
        Which measure each relation uses, such as ``{"growth": "total", "weight": "fork"}``. By
        default, all are fork lengths.
    **settings
        The keys of a project's ``mortality.conventions``, such as ``oldest_age``.

    Returns
    -------
    MortalityEstimates
        `simulate_life_tables` and `steepness` take it, or one column of its rates, as
        ``mortality``.

    Notes
    -----
    With W the weight in g, L the length in cm and T the temperature in °C:

    - ``hoenig``: ln M = 1.46 - 1.01 ln(maximum age) (Hoenig 1983).
    - ``pauly``: log M = -0.0066 - 0.279 log Linf + 0.6543 log k + 0.4634 log T (Pauly 1980).
    - ``jensen_maturity``, ``jensen_growth``: M = 1.65 / age at maturity, and 1.5 k (Jensen 1996).
    - ``rikhter_efanov``: M = 1.521 / age at maturity^0.72 - 0.155, where that is above 0
      (Rikhter and Efanov 1976).
    - ``peterson_wroblewski_wet``, ``peterson_wroblewski_dry``: M = 1.92 W^-0.25, with dry weight
      0.3 of wet (Peterson and Wroblewski 1984).
    - ``lorenzen_weight``: M = 3.69 W^-0.305 (Lorenzen 1996).
    - ``lorenzen_length``: M = M0 L0 / L, from that estimate at birth (Lorenzen 2000).
    - ``chen_watanabe``: M = k / (1 - exp(-k (age - t0))), and level from the onset of senescence
      (Chen and Watanabe 1989).

    The average and its curve follow Cortés and Brooks (2005).

    Examples
    --------
    >>> from shark_calc import biology
    >>> sandbar = {"maximum_age": 30, "age_50_mature": 15.5, "linf": 263, "k": 0.086, "t0": -3.9}
    >>> rates = biology.natural_mortality(sandbar).rates
    >>> rates.loc[10, ["hoenig", "jensen_growth", "chen_watanabe"]].round(3).to_dict()
    {'hoenig': 0.139, 'jensen_growth': 0.129, 'chen_watanabe': 0.123}
    """
    places = life.setting_places("mortality.conventions", settings)
    with life.life_call(places, _PHRASES) as call:
        stated, added = _with_unread(call, parameters)
        section = life.life_history(call, stated, growth, maturity, lengths)
        sections = {"life_history": section, "mortality": {"conventions": settings}}
        try:
            outputs = life.run(call, sections)
        finally:  # A life table's warning that it must estimate M is no news here.
            call.warnings[:] = [w for w in call.warnings if not w.startswith(_UNSTATED)]
    used = outputs["life_history"].frames["parameters"]
    return MortalityEstimates(
        outputs["mortality"].frames["mortality"].set_index("age"),
        used[~used["parameter"].isin(added)].reset_index(drop=True),
        tuple(call.warnings),
    )


def _with_unread(call: Call, parameters: life.Stated) -> tuple[pd.DataFrame, list[str]]:
    """The table, with a value for each of `_UNREAD` that it lacks, and the names of those."""
    frame = as_frame(life.as_rows(parameters), "parameters", "life_history")
    table = call.read(call.table("parameters", frame, "life_history"), "life_history")
    added = [name for name in _UNREAD if name not in LifeParameters.from_table(table)]
    rows = pd.DataFrame({"parameter": added, "value": 1.0}, added)
    return pd.concat([table.set_axis(frame.index[table.index - 1]), rows]), added
