"""The production runs of Cortés et al. (2006), grouped as their tables group them."""

from dataclasses import replace
from itertools import chain

from shark_calc.exhibits import theme
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.models import comparison_figure
from shark_calc.exhibits.report import Report

from .years import PRINTED_YEAR

BASELINES = ("base", "as_written", "spreadsheet")
WEIGHTINGS = ("method_1", "method_6", "method_10")
ASSUMPTIONS = ("multivariate_t", "lower_k", "alternative_catch", "higher_initial_biomass")
ONE_INDEX_OUT = ("no_vims", "no_lps", "no_bllop", "no_cfl")
INDEX_GROUPS = ("no_lpl", "commercial", "recreational", "survey")
PUBLISHED = (*BASELINES, *WEIGHTINGS, *ASSUMPTIONS, *ONE_INDEX_OUT, *INDEX_GROUPS)
LATER_PEAK = {
    "base": "pella_tomlinson",
    "as_written": "pella_tomlinson_as_written",
    "spreadsheet": "pella_tomlinson_spreadsheet",
}
CURVES = (*chain.from_iterable(LATER_PEAK.items()), "doubled_r", "default_likelihood")
STEPS = {
    "as_written": "As written",
    "step_r": "+ narrow prior for r",
    "step_early_catch": "+ wide prior for early catch",
    "step_catchability": "+ unweighted catchability",
    "step_timing": "+ mid-year indices",
    "base": "+ end-of-year biomass = reconstructed",
}


def conventions_figure(report: Report) -> FigureExhibit:
    """From the text's settings to the reconstructed ones, against the printed baseline."""
    exhibit = comparison_figure(report, STEPS, joined=True)
    panels = exhibit.figure.axes
    printed = {
        quantity: float(str(report.published(f"production/base/{quantity}/{PRINTED_YEAR}/mean")))
        for quantity in ("depletion", "f_ratio")
    }
    for axes, mean in zip(panels, printed.values(), strict=True):
        axes.axvline(mean, color=theme.VERMILION, linestyle=":", label="Printed mean")
    theme.legend_below(exhibit.figure, panels)
    data = exhibit.data.assign(printed_mean=exhibit.data["quantity"].map(printed))
    return replace(exhibit, data=data)
