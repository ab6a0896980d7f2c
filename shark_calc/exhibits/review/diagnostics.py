"""The pass or fail table, its remedies, and the retrospective and hindcast figures."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shark_calc.exhibits import theme
from shark_calc.exhibits.figure_data import stack
from shark_calc.exhibits.kinds import FigureExhibit, InlineValue, TableExhibit
from shark_calc.exhibits.models.labels import as_math
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.limits import quoted, without_refits
from shark_calc.exhibits.review.reviewed import reviewed_runs
from shark_calc.exhibits.table import build_table
from shark_calc.exhibits.unavailable import unavailable_figure, unavailable_table
from shark_calc.exhibits.words import listed
from shark_calc.inference.prior_checks import AT_TOP_OF_PRIOR
from shark_calc.inputs.sections.diagnostics import Settings

_VERDICTS = {True: "pass", False: InlineValue("FAIL", status="failed"), None: "too few values"}
_NEGLIGIBLE = 1e-7


def diagnostics_table(report: Report, runs: Sequence[str] | None = None) -> TableExhibit:
    rows = [
        {
            "Model": row.model,
            "Check": row.group,
            "Measure": row.check,
            "Value": _value(row.value),
            "Passes at": row.rule,
            "Verdict": _VERDICTS[row.passed],
        }
        for row in _verdicts(report, runs).itertuples()
    ]
    chosen = reviewed_runs(report, "diagnostics", runs)
    unchecked = [run.label for run in chosen if run.review.frames["verdicts"].empty]
    notes = [f"No check could be made of {quoted(unchecked)}."] if unchecked else []
    return build_table(rows, group="Model", notes=notes) if rows else unavailable_table(*notes)


def _value(number: float) -> InlineValue | None:
    if pd.isna(number):
        return None
    spec = "4s" if 1 < number < 1.1 else "3s"  # R-hat needs the digit.
    text = format_number(number, ",d" if number == round(number) else spec)
    return InlineValue("≈ 0" if 0 < abs(number) < _NEGLIGIBLE else text, number=number)


def remedies_table(report: Report, runs: Sequence[str] | None = None) -> TableExhibit:
    failed = _failed(report, runs).groupby(["group", "remedy"], sort=False)["model"]
    rows = [
        {"Failed check": group, "Models": "; ".join(models.unique()), "Meaning and remedy": remedy}
        for (group, remedy), models in failed
    ]
    return build_table(rows or [{"Failed check": "None", "Meaning and remedy": "None is needed."}])


def failed_checks(report: Report, runs: Sequence[str] | None = None) -> InlineValue:
    """A sentence that counts the failed checks and names their kinds."""
    made, failed = _verdicts(report, runs)["passed"].notna().sum(), _failed(report, runs)
    if not made:
        return InlineValue("No check could be made.")
    if failed.empty:
        return InlineValue(f"All {made} checks pass.")
    kinds = listed([f"{kind.lower()} ({n})" for kind, n in failed["group"].value_counts().items()])
    return InlineValue(
        f"Of {made} checks, {len(failed)} {'fail' if len(failed) > 1 else 'fails'}: {kinds}."
    )


def refits_sentence(report: Report) -> str:
    """How many refits each model had, whether they converged, and which a model cannot have."""
    settings, runs = report.project.section(Settings), reviewed_runs(report, "diagnostics")
    own = [run for run in runs if not run.spec.is_imported]
    can = [ability for run in own for ability in (run.spec.can_peel, run.spec.can_refit)]
    counts = " and ".join(
        f"{count} {kind}" if count == 1 else f"{count} {kind}s"
        for kind, count in (("peel", settings.peels), ("restart", settings.restarts))
    )
    each = "Each model" if own == runs else "Each model that is fitted here"
    text = f"{each} has {counts}{'' if all(can) else ', where it can'}." if any(can) else ""
    if rough := list(_failed(report, None).query("group == 'Refits'")["model"].unique()):
        text += (
            f" Some of these failed or did not converge ({'; '.join(rough)}), so the "
            "retrospective bias and hindcast skill there are rough."
        )
    return f"{text} {without_refits(runs)}".strip()


def size_sentence(report: Report) -> str:
    """A warning if a reviewed run leaves the stock's absolute size to its prior; else nothing."""
    unbounded = [
        f"“{run.label}”"
        for run in reviewed_runs(report, "status")
        for check in run.fit.checks.itertuples()
        if str(check.check).startswith(AT_TOP_OF_PRIOR) and not check.passed
    ]
    if not unbounded:
        return ""
    return (
        f"The data do not determine the size of the stock in {listed(unbounded)}. The results "
        "there depend on where a prior ends, and should not guide management as they stand."
    )


def retrospective_figure(report: Report, runs: Sequence[str] | None = None) -> FigureExhibit:
    chosen = reviewed_runs(report, "diagnostics", runs)
    chosen = [run for run in chosen if run.spec.can_peel or not run.spec.is_imported] or chosen
    pairs = [
        (run, name)
        for run in chosen
        for name in run.review.frames["retrospective"].columns.drop(["peel", "year"])
    ]
    figure, panels = theme.new_figure(len(pairs), 2, row_height=1.7 + 4 / len(pairs) ** 2)
    for (run, ratio), axes in zip(pairs, panels, strict=True):
        frame = run.review.frames["retrospective"]
        recent = frame[frame["year"] > frame["year"].max() - max(20, 2 * frame["peel"].max())]
        for peel, rows in recent.groupby("peel"):
            colour, label = (theme.BLUE, "Peeled fits") if peel else (theme.INK, "Full fit")
            years, ratios, width = rows["year"], rows[ratio], 0.9 if peel else 1.8
            axes.plot(years, ratios, "-o", label=label, color=colour, lw=width, markevery=[-1])
        theme.year_axis(axes)
        title = run.label if run.spec.can_peel else f"{run.label} (cannot be peeled)"
        measures = run.fit.measures
        plain = {"spawners": measures.stock_symbol, "fishing_mortality": measures.fishing_symbol}
        name = plain.get(ratio) or measures.symbol(ratio)
        axes.set(title=theme.plain_text(title), ylabel=as_math(name))
        axes.set_ylim(0, 1.1 * recent[ratio].max() or None)
    theme.legend_below(figure, panels)
    rhos = [
        f"{run.label}, {run.value('stock_ratio//mohns_rho', '+.0%') or 'not measured'}"
        for run in chosen
    ]
    alt = f"Mean bias of the last year's stock size in the peels: {'; '.join(rhos)}."
    data = _frames(report, [run.name for run in chosen], "retrospective")
    return FigureExhibit(figure, alt, data, drawn=stack([data]))


def hindcast_figure(report: Report, runs: Sequence[str] | None = None) -> FigureExhibit:
    """Errors of one-year-ahead predictions, against those of repeating the last value."""
    data, chosen = _frames(report, runs, "hindcast"), reviewed_runs(report, "diagnostics", runs)
    if not any(run.spec.can_peel for run in chosen):
        names = quoted(run.spec.name for run in chosen)
        return unavailable_figure(f"{names} cannot be peeled, so there is no hindcast.")
    naive, errors = (
        np.log(data["observed"].astype(float) / data[name].astype(float)).abs()
        for name in ("previous", "predicted")
    )
    figure, (axes,) = theme.new_figure()
    for marker, (model, rows) in zip(
        theme.MARKERS * 9, data.groupby("model", sort=False), strict=False
    ):
        axes.plot(naive[rows.index], errors[rows.index], marker, label=theme.plain_text(str(model)))
    axes.axline(
        (0, 0), slope=1, color=theme.GREY, linestyle="--", linewidth=0.9, label="Equal skill"
    )
    if data.empty:
        axes.set_title("No peel made a prediction")
    axes.set(xlabel="Log error of repeating the last value", ylabel="Log error of the model")
    theme.legend_below(figure, [axes], 3)
    alt = f"The models beat the last value in {(errors < naive).sum()} of {len(data)} predictions."
    data = data.assign(log_error_of_previous=naive, log_error_of_model=errors)
    return FigureExhibit(figure, alt, data, drawn=stack([data]))


def _frames(report: Report, runs: Sequence[str] | None, name: str) -> pd.DataFrame:
    chosen = reviewed_runs(report, "diagnostics", runs)
    frames = [run.review.frames[name].assign(model=run.label) for run in chosen]
    return pd.concat([frame for frame in frames if len(frame)] or frames, ignore_index=True)


def _verdicts(report: Report, runs: Sequence[str] | None) -> pd.DataFrame:
    return _frames(report, runs, "verdicts")


def _failed(report: Report, runs: Sequence[str] | None) -> pd.DataFrame:
    verdicts = _verdicts(report, runs)
    return verdicts[verdicts["passed"].eq(False)]
