"""The table and the figure of fishing effort."""

import pandas as pd

from shark_calc.exhibits.fisheries.folding import folded_table
from shark_calc.exhibits.fisheries.styles import line_style
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.theme import legend_below, new_figure, thousands_axis, year_axis
from shark_calc.exhibits.words import heading, label, listed, span
from shark_calc.inputs.sections.effort import Settings


def effort_sources(report: Report) -> str:
    """What in the effort is not a record, in words."""
    settings, sentences = report.project.section(Settings), []
    if extend := settings.extend:
        sentences.append(
            f"Where a record ends before {extend.to}, its mean over {span(extend.mean_of)} fills "
            "the remaining years."
        )
    if derive := settings.derive:
        derived = listed(heading(fleet) for fleet in derive.removals if fleet != derive.reference)
        sentences.append(
            f"The effort of {derived} is not recorded. It grows linearly over "
            f"{span(derive.growth_years)}, and then follows that of {heading(derive.reference)} in "
            f"the mean ratio of their removals over {span(derive.ratio_years)}."
        )
    return " ".join(sentences) or "All values are as recorded."


def effort_table(report: Report) -> TableExhibit:
    wide = _by_fleet(report)
    spec = ",.3f" if wide.max(axis=None) < 1000 else ",.0f"
    rows = [
        {"Year": str(year)}
        | {
            heading(fleet): report.value(f"effort/base/{fleet}/{year}/value", spec) if known else ""
            for fleet, known in fleets.items()
        }
        for year, fleets in wide.notna().iterrows()
    ]
    return folded_table(rows)


def effort_figure(report: Report) -> FigureExhibit:
    wide = _by_fleet(report)
    figure, (axes,) = new_figure()
    for position, fleet in enumerate(wide.columns):
        axes.plot(wide[fleet], label=label(fleet), **line_style(position))
    axes.set_ylabel("Relative effort")
    axes.set_ylim(bottom=0)
    year_axis(axes)
    thousands_axis(axes)
    legend_below(figure, [axes])
    peaks = listed(f"{year} for {heading(fleet)}" for fleet, year in wide.idxmax().items())
    return FigureExhibit(figure, f"Effort peaks in {peaks}.", wide.reset_index())


def _by_fleet(report: Report) -> pd.DataFrame:
    return report.output("effort").frames["effort"].pivot_table("effort", "year", "fleet")
