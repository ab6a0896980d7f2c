"""The standardized indices."""

import pandas as pd
from matplotlib.axes import Axes

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.standardization.surveys import is_simulated, marked, survey_frame
from shark_calc.exhibits.table import build_table


def index_table(report: Report, survey: str | None = None) -> TableExhibit:
    return yearly_table(survey_frame(report, "yearly", survey), report)


def yearly_table(
    yearly: pd.DataFrame, report: Report | None = None, limits: str = "Limits"
) -> TableExhibit:
    """With the `report`, the index and its CV can be traced."""
    rows = []
    for row in yearly.to_dict("records"):
        address = f"{row['analysis']}/{row['survey']}/index/{row['series']} {row['year']}"
        index, cv = row["index"], row["cv"]
        if report and pd.notna(cv):
            index, cv = report.value(f"{address}/value"), report.value(f"{address}/cv", ".3f")
        rows.append(
            {
                "Year": str(row["year"]),
                "Series": marked(row["series"], yearly),
                "Sets": row["n"],
                "Positive sets": row["n_positive"],
                "Nominal": row["nominal"],
                "Index": index,
                "CV": cv if pd.notna(cv) else None,
                (limits, "Lower"): row["lower"],
                (limits, "Upper"): row["upper"],
            }
            | ({"True value": row["truth"]} if is_simulated(yearly) else {})
        )
    return build_table(rows, group="Series", formats={"CV": ".3f"}, wide=False)


def index_figure(report: Report, survey: str | None = None) -> FigureExhibit:
    return draw_yearly(survey_frame(report, "yearly", survey))


def draw_yearly(yearly: pd.DataFrame, limits: str = "Limits") -> FigureExhibit:
    groups = yearly.groupby("series", sort=False)
    figure, panels = theme.new_figure(
        len(groups), 1 if len(groups) <= 3 else 2, row_height=1.6 if len(groups) > 1 else None
    )
    for axes, (series, rows) in zip(panels, groups, strict=True):
        draw_index(axes, rows, limits)
        if is_simulated(yearly):
            axes.plot(rows["year"], rows["truth"], "--", color=theme.INK, label="True value")
        axes.set_title(theme.plain_text(marked(series, yearly)))
    figure.supylabel("Catch per unit effort")
    theme.legend_below(figure, panels)
    alt = " ".join(describe_index(marked(series, yearly), rows) for series, rows in groups)
    data = yearly.drop(columns="analysis")
    return FigureExhibit(figure, alt, data, drawn=index_data([data]))


def treatments(report: Report, survey: str | None = None) -> str:
    """Sentences that state every special treatment of the records."""
    notes = survey_frame(report, "notes", survey)
    stated = [
        f"{name}: {' '.join(rows['note'])}" for name, rows in notes.groupby("series", sort=False)
    ]
    return " ".join(stated) or "No set was left out, and no year or level needed special treatment."


def draw_index(axes: Axes, rows: pd.DataFrame, limits: str = "Limits") -> None:
    year = rows["year"]
    axes.vlines(year, rows["lower"], rows["upper"], theme.BLUE, alpha=0.35, lw=4, label=limits)
    axes.plot(year, rows["index"], "o-", color=theme.BLUE, label="Standardized")
    axes.plot(year, rows["nominal"], "s", color=theme.VERMILION, mfc="none", label="Nominal")
    axes.set_ylim(0, None)
    theme.year_axis(axes)


def index_data(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """The limits' level is not in their names, since each survey's settings may choose it."""
    return stack(frames).rename(columns={"lower": "lower_limit", "upper": "upper_limit"})


def describe_index(name: str, rows: pd.DataFrame) -> str:
    index = rows.set_index("year")["index"]
    return (
        f"{name}: the index is highest in {index.idxmax()} and lowest in {index.idxmin()}, at "
        f"{index.min() / index.max():.0%} of that peak; in {index.index[-1]} it is at "
        f"{index.iloc[-1] / index.max():.0%}."
    )
