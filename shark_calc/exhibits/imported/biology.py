"""A run's life history and selectivity."""

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits import theme
from shark_calc.exhibits.imported.panels import SEX_STYLES, detail, lacking, panel_grid
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.words import listed

_RATES = {
    "length": "Length",
    "weight": "Weight",
    "maturity": "Share mature",
    "fecundity": "Spawning output each",
    "natural_mortality": "Natural mortality",
}


def life_history_figure(report: Report, run: str) -> FigureExhibit:
    if (life := detail(report, run, "life_history")).empty:
        return lacking("life history")
    rates = {name: title for name, title in _RATES.items() if life[name].notna().any()}
    figure, panels = panel_grid([*rates.values()], "Age (years)")
    for axes, name in zip(panels, rates, strict=True):
        _lines_by_sex(axes, life.dropna(subset=name), "age", name)
        axes.set_ylim(0, 1.08 * life[name].max() or None)
    if life["sex"].nunique() > 1:
        theme.legend_below(figure, panels)
    low, high = (format_number(x, "2s") for x in life["natural_mortality"].agg(["min", "max"]))
    mortality = low if low == high else f"{low} to {high}"
    alt = f"Over ages 0 to {life['age'].max()}, natural mortality is {mortality} a year."
    return FigureExhibit(figure, alt, life[["sex", "age", *rates]])


def selectivity_figure(report: Report, run: str, basis: str = "Length") -> FigureExhibit:
    """By "Length" or "Age". Fleets with the same curves share a panel."""
    curves = detail(report, run, "selectivity", basis=basis)
    if basis == "Length" and len(curves):
        curves = curves[curves["selectivity"].ne(1).groupby(curves["fleet"]).transform("any")]
    if curves.empty:
        return lacking(f"selectivity by {basis.lower()}")
    alike: dict[tuple[float, ...], list[str]] = {}
    for fleet, rows in curves.groupby("fleet", sort=False):
        alike.setdefault(tuple(rows["selectivity"]), []).append(str(fleet))
    titles = [", ".join(fleets) for fleets in alike.values()]
    figure, panels = panel_grid(titles, basis, sharex=True, sharey=True)
    peaks = []
    for axes, fleets in zip(panels, alike.values(), strict=True):
        rows = curves[curves["fleet"] == fleets[0]]
        _lines_by_sex(axes, rows, "size", "selectivity")
        peaks.append(f"{rows['size'][rows['selectivity'].idxmax()]:g} for {listed(fleets)}")
    panels[0].set_ylim(0, 1.05 * curves["selectivity"].max() or None)
    figure.supylabel("Selectivity")
    if curves["sex"].nunique() > 1:
        theme.legend_below(figure, panels)
    alt = f"Selectivity first peaks at the {basis.lower()} {'; '.join(peaks)}."
    return FigureExhibit(figure, alt, curves.rename(columns={"size": basis.lower()}))


def _lines_by_sex(axes: Axes, rows: pd.DataFrame, x: str, y: str) -> None:
    for sex, curve in rows.groupby("sex", sort=False):
        colour, style, _ = SEX_STYLES[str(sex)]
        axes.plot(curve[x], curve[y], style, color=colour, label=sex)
