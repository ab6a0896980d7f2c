"""What the life history and the model with ages say of the production models."""

from shark_calc.assessment.model_spec import model_spec
from shark_calc.exhibits.age_structured.runs import ANALYSIS, find, settings
from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table
from shark_calc.inputs.settings import BASE

_PRODUCTION_MODELS = ("production", "state_space")


def productivity_table(report: Report) -> TableExhibit:
    """MSY in the stock's unit and r, for the base of each model that estimates them."""
    msy, rate = f"MSY ({report.stock.unit} a year)", "r (per year)"
    rows = [
        {
            "Source": model_spec(model).name,
            msy: report.value(f"{model}/base/MSY//median"),
            rate: report.value(f"{model}/base/r//median", ".3f"),
        }
        for model in filter(report.has, _PRODUCTION_MODELS)
    ]
    statistic, per = find(report, [BASE])[0].statistic, settings(report).whole_kg_per_unit
    ours = report.value(f"{ANALYSIS}/base/MSY//{statistic}", per=per or 1)
    rows.append({"Source": model_spec(ANALYSIS).name, msy: ours})
    if report.has("demography"):
        for name, label in (("median", "Life table"), ("upper", "Life table, 97.5% quantile")):
            rows.append({"Source": label, rate: report.value(f"demography/base/r//{name}", ".3f")})
    return build_table(rows)


def growth_sentence(report: Report) -> str:
    """Whether a production model grows faster than the life table allows."""
    models = [*filter(report.has, _PRODUCTION_MODELS)]
    if not (models and report.has("demography")):
        return ""
    fastest = report.number("demography/base/r//upper")
    too_fast = [
        f"The {model_spec(model).name.lower()} model's rate of increase is higher than in nearly "
        "every life table. Unless the life history is wrong, that model's MSY and pace of "
        "rebuilding are too high, and should not set a catch limit."
        for model in models
        if report.number(f"{model}/base/r//median") > fastest
    ]
    return " ".join(too_fast) or "No production model grows faster than the life table allows."
