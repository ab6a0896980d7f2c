"""How each part's model was chosen, and the model itself."""

from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.standardization.surveys import (
    PARTS,
    marked,
    model_label,
    outcome_notes,
    step_label,
    survey_frame,
)
from shark_calc.exhibits.table import build_table


def deviance_table(
    report: Report, survey: str | None = None, series: str | None = None
) -> TableExhibit:
    """Every model tried, for one series or for all."""
    trials = survey_frame(report, "deviance", survey)
    rows = [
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
    ]
    formats = {"Deviance": ",.2f", "Deviance/df": ".4f", "χ^{2}": ",.2f", "P": "p"}
    percent = {("% reduction from", model): ".2f" for model in ("Null", "Parent")}
    notes = outcome_notes({row["Outcome"] for row in rows})
    return build_table(rows, group="Step", formats={**formats, **percent}, notes=notes, wide=False)


def model_table(report: Report, survey: str | None = None) -> TableExhibit:
    models, rows = survey_frame(report, "models", survey), []
    notes = ["The restricted criteria count only variance parameters."]
    criteria = {
        ("All terms fixed", "AIC"): "aic",
        ("All terms fixed", "BIC"): "bic",
        ("Restricted", "−2 ln L"): "minus_2_res_ll",
        ("Restricted", "AIC"): "restricted_aic",
        ("Restricted", "BIC"): "restricted_bic",
    }
    for row in models.to_dict("records"):
        rows.append(
            {
                "Part": PARTS[row["part"]],
                "Series": marked(row["series"], models),
                "Terms": model_label(row["terms"]),
                "Sets": row["sets"],
                "Dispersion": row.get("dispersion"),
            }
            | {heading: row.get(column) for heading, column in criteria.items()}
        )
        if isinstance(variances := row.get("variances"), dict):
            notes += [
                f"{row['series']}, {PARTS[row['part']].lower()}: the random effect of "
                f"{term.replace('_', ' ')} has variance {format_number(variance)}."
                for term, variance in variances.items()
            ]
    formats = dict.fromkeys(criteria, ",.1f")
    return build_table(rows, group="Series", formats=formats, notes=notes, wide=False)


def tests_table(report: Report, survey: str | None = None) -> TableExhibit:
    """The Type III tests, with the two parts side by side."""
    tests = survey_frame(report, "tests", survey)
    rows: dict[tuple[str, str], dict[Any, Any]] = {}
    for test in tests.itertuples():
        names = {"Term": model_label(test.term), "Series": marked(test.series, tests)}
        cells = {
            "df": test.df,
            "χ^{2}": format_number(test.chi_square, ",.2f"),
            "P": format_number(test.p, "p") if test.df else None,
        }
        row = rows.setdefault((test.series, test.term), names)
        row |= {(PARTS[test.part], heading): cell for heading, cell in cells.items()}
    return build_table(rows.values(), group="Series")
