"""The most probable history of the stock, among the indices that it was fitted to."""

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack_parts
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models.runs import biomass_scale, find_run
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


def biomass_and_indices_figure(report: Report, scenario: str = BASE) -> FigureExhibit:
    """Biomass at the posterior mode, with each index scaled to it over the years that all share."""
    run = find_run(report, "production", scenario)
    biomass = run.output.frames["mode"].set_index("year")["biomass"]
    observed = run.fit.index_fits.pivot(index="year", columns="series", values="observed")
    shared = observed.dropna() if len(observed.dropna()) else observed
    scaled = observed * (shared.notna().mul(biomass, axis=0).sum() / shared.sum())
    per, unit = biomass_scale(biomass.max(), report.stock.unit)
    figure, (axes,) = theme.new_figure()
    axes.plot(biomass / per, color=theme.INK, linewidth=2, label="Biomass")
    for position, name in enumerate(run.fit.index_fits["series"].unique()):
        colour, marker = theme.COLOURS[position % 6], theme.MARKERS[position % 8]
        axes.plot(
            scaled[name] / per, ls="", color=colour, marker=marker, label=theme.plain_text(name)
        )
    axes.set(ylabel=f"Biomass ({theme.plain_text(unit)})", ylim=(0, None))
    theme.year_axis(axes)
    theme.legend_below(figure, [axes], 6)
    first, last = (format_number(biomass.iloc[i] / per, "2s") for i in (0, -1))
    alt = f"Biomass goes from {first} {unit} in {run.first_year} to {last} in {run.last_year}."
    indices = scaled.stack().dropna().rename("biomass").reset_index()
    parts = {
        "posterior mode": biomass.reset_index(),
        "scaled index": indices.sort_values(["series", "year"]),
    }
    return FigureExhibit(figure, alt, stack_parts(parts).assign(unit=report.stock.unit))
