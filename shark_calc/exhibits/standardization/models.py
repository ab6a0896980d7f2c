"""How each part's model was chosen, and the model itself."""

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.standardization.surveys import (
    PARTS,
    marked,
    model_label,
    step_label,
    survey_frame,
)
from shark_calc.exhibits.table import build_table


def deviance_table(
    report: Report, survey: str | None = None, series: str | None = None
) -> TableExhibit:
    """Every model tried, for one series or for all."""
    trials = survey_frame(report, "deviance", survey)
    rows = (
        {
            "Term": model_label(row.term),
            "Step": f"{marked(row.series, trials)}. {step_label(row.part, row.parent)}",
            "df": row.df,
            "Deviance": row.deviance,
            "Deviance/df": row.per_df,
            ("% reduction from", "Null"): 100 * row.null_reduction if row.term else None,
            ("% reduction from", "Parent"): 100 * row.reduction,
            "χ^{2}": row.chi_square,
            "P": row.p,
            "Outcome": row.outcome.capitalize() if row.term else "",
        }
        for row in trials.itertuples()
        if series in (None, row.series)
    )
    formats = {"Deviance": ",.2f", "Deviance/df": ".4f", "χ^{2}": ",.2f", "P": "p"}
    percent = {("% reduction from", model): ".2f" for model in ("Null", "Parent")}
    return build_table(rows, group="Step", formats={**formats, **percent}, wide=False)


def model_table(report: Report, survey: str | None = None) -> TableExhibit:
    models, rows = survey_frame(report, "models", survey), []
    criteria = {
        ("All terms fixed", "AIC"): "aic",
        ("All terms fixed", "BIC"): "bic",
        ("Restricted", "−2 ln L"): "minus_2_res_ll",
        ("Restricted", "AIC"): "restricted_aic",
        ("Restricted", "BIC"): "restricted_bic",
    }
    for row in models.to_dict("records"):
        variances = row["variances"] if isinstance(row.get("variances"), dict) else {}
        rows.append(
            {
                "Part": PARTS[row["part"]],
                "Series": marked(row["series"], models),
                "Terms": model_label(row["terms"]),
                "Sets": row["sets"],
                "Dispersion": row.get("dispersion"),
                "Random variances": "; ".join(map(format_number, variances.values())),
            }
            | {heading: row.get(column) for heading, column in criteria.items()}
        )
    notes = [
        "Interactions with year are random in the final model, which gives the restricted criteria."
    ]
    formats = dict.fromkeys(criteria, ",.1f")
    return build_table(rows, group="Series", formats=formats, notes=notes, wide=False)


def tests_table(report: Report, survey: str | None = None) -> TableExhibit:
    tests = survey_frame(report, "tests", survey)
    rows = (
        {
            "Term": model_label(row.term),
            "Model": f"{marked(row.series, tests)}. {PARTS[row.part]}",
            "df": row.df,
            "χ^{2}": row.chi_square,
            "P": row.p,
        }
        for row in tests.itertuples()
    )
    return build_table(rows, group="Model", formats={"χ^{2}": ",.2f", "P": "p"})
