"""Stock status across models: the table, the Kobe plot and the history."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from shark_calc.assessment.fit_tables import INTERVAL
from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit
from shark_calc.exhibits.models.kobe import KobePanel, compress_if_large, draw_kobe
from shark_calc.exhibits.models.labels import as_math, estimator_words, level, level_words, symbol
from shark_calc.exhibits.models.runs import intervals
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.limits import by_run, with_faults, with_proxies, without_uncertainty
from shark_calc.exhibits.review.reviewed import Reviewed, reviewed_runs
from shark_calc.exhibits.review.sentences import span
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.sections.status import Settings

_RATIOS = ["stock_ratio", "f_ratio"]


def status_table(report: Report, runs: Sequence[str] | None = None) -> TableExhibit:
    settings, chosen = report.project.section(Settings), reviewed_runs(report, "status", runs)
    is_one_year = len({run.fit.last_year for run in chosen}) == 1
    at = f"_{{{level(run.fit for run in chosen)}}}"
    rows = [
        {
            "Model": run.marked_label,
            **({} if is_one_year else {"Year": str(run.fit.last_year)}),
            (f"B/B{at}", "Estimate"): run.value("stock_ratio//estimate", ".2f"),
            (f"B/B{at}", "80% interval"): _interval(run, "stock_ratio"),
            (f"F/F{at}", "Estimate"): run.value("f_ratio//estimate", "3s"),
            (f"F/F{at}", "80% interval"): _interval(run, "f_ratio"),
            ("Probability", f"Below B{at}"): run.value("below_bmsy//probability", ".2f") or "–",
            ("Probability", "Overfished"): run.value("overfished//probability", ".2f") or "–",
            ("Probability", "Overfishing"): run.value("overfishing//probability", ".2f") or "–",
        }
        for run in chosen
    ]
    period = "the last year" if settings.f_years == 1 else f"the last {settings.f_years} years"
    note = (
        f"Overfished: below {chosen[0].value('minimum_stock_size//value', '.2f')} B{at}. "
        f"Overfishing: mean F over {period} above {settings.f_limit:g} F{at}. "
        f"{measures_note(chosen)} {_draws_note(chosen)}"
    )
    return build_table(
        rows, notes=[*filter(None, [with_faults(chosen), note, with_proxies(chosen)])]
    )


def measures_note(runs: Sequence[Reviewed]) -> str:
    """What the estimates, the stock size and F are in these runs."""
    return " ".join(
        [
            by_run("Estimates are", runs, estimator_words),
            by_run("B is", runs, lambda fit: fit.measures.stock_size),
            by_run("F is", runs, lambda fit: fit.measures.fishing),
        ]
    )


def _draws_note(runs: Sequence[Reviewed]) -> str:
    counts = [len(run.review.frames["draws"]) for run in runs if run.fit.draws is not None]
    drawn = f"Intervals and probabilities come from {span(counts, ',d')} draws." if counts else ""
    return f"{drawn} {without_uncertainty(runs)}".strip()


def kobe_figure(report: Report, runs: Sequence[str] | None = None) -> FigureExhibit:
    panels = []
    for run in reviewed_runs(report, "status", runs):
        draws, minimum = run.review.frames.get("draws"), run.review.number("minimum_stock_size")
        panels.append(KobePanel(run.marked_label, run.fit, draws, minimum))
    return draw_kobe(panels)


def status_figure(report: Report, runs: Sequence[str] | None = None) -> FigureExhibit:
    """Each run's history against MSY levels. A model has one colour, and its first run a band."""
    chosen = reviewed_runs(report, "status", runs)
    figure, panels = theme.new_figure(2, 2, row_height=3.0 + 0.1 * len(chosen))
    models, fits = [run.spec.name for run in chosen], [run.fit for run in chosen]
    histories = [_history(run, models.index(models[n]) == n) for n, run in enumerate(chosen)]
    paths = stack(histories)
    for axes, name in zip(panels, _RATIOS, strict=True):
        for position, (model, run, path) in enumerate(zip(models, chosen, histories, strict=True)):
            colour = theme.COLOURS[list(dict.fromkeys(models)).index(model) % len(theme.COLOURS)]
            earlier = models[:position].count(model)
            line: dict[str, Any] = {"color": colour, "label": theme.plain_text(run.marked_label)}
            axes.plot(path["year"], path[name], theme.LINE_STYLES[earlier % 4], **line)
            if f"{name}_lower_80" in path:
                band = path["year"], path[f"{name}_lower_80"], path[f"{name}_upper_80"]
                axes.fill_between(*band, color=colour, alpha=0.12, lw=0)
        theme.reference_line(axes, 1)
        theme.year_axis(axes)
        axes.set_ylabel(as_math(symbol(fits, name)))
        axes.set_ylim(bottom=0)
    compress_if_large(panels[1], paths["f_ratio"].max())
    theme.legend_below(figure, panels, 2)
    ends = paths.groupby("model").last()
    alt = (
        f"In {span(ends['year'], 'd')} the models put the stock at {span(ends['stock_ratio'])} "
        f"times its {level_words(fits)}, and fishing mortality at {span(ends['f_ratio'])} times "
        f"F{level(fits).lower()}."
    )
    return FigureExhibit(figure, alt, paths)


def _interval(run: Reviewed, quantity: str) -> str:
    if run.value(f"{quantity}//lower") is None:
        return "–"
    return "–".join(str(run.value(f"{quantity}//{end}", "2s")) for end in ("lower", "upper"))


def _history(run: Reviewed, has_band: bool) -> pd.DataFrame:
    path = run.fit.trajectory[["year", *_RATIOS]].assign(model=run.label)
    for name in _RATIOS if has_band else ():
        if (band := intervals(run.fit, name, 0.8).set_index("year"))["lower"].notna().any():
            for end in INTERVAL:
                path[f"{name}_{end}_80"] = path["year"].map(band[end])
    return path
