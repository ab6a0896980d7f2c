"""Growth curves and maturity ogives fitted to individual records."""

from typing import Any

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

_SEXES = {"female": "Females", "male": "Males", "both": "Pooled"}
_FITS = {
    "growth": (
        "Growth",
        {
            "linf": "L_{∞} (cm)",
            "k": "k (per year)",
            "t0": "t_{0} (years)",
            "length_at_birth": "Length at age 0 (cm)",
        },
    ),
    "maturity_at_length": ("Maturity by length", {"x50": "50% (cm)", "x95": "95% (cm)"}),
    "maturity_at_age": ("Maturity by age", {"x50": "50% (years)", "x95": "95% (years)"}),
}
_TESTS = {"curve": "P, one curve for both sexes", "position": "P, no shift between the sexes"}
_LEVEL = 0.05


def specimen_fit_table(report: Report) -> TableExhibit:
    """Each fit's estimates and standard errors, and the tests between the sexes."""
    found = _found(report)
    rows = []
    for kind, (group, parameters) in _FITS.items():
        if not (sexes := [sex for sex in _SEXES if f"{kind}_n/{sex}/value" in found]):
            continue
        for name, label in {"n": "Animals", **parameters}.items():
            row: dict[Any, Any] = {"Fit": group, "Quantity": label}
            for sex in sexes:
                address, spec = (
                    f"life_history/base/{kind}_{name}/{sex}",
                    "d" if name == "n" else "4s",
                )
                row[_SEXES[sex], "Estimate"] = report.value(f"{address}/value", spec)
                row[_SEXES[sex], "SE"] = (
                    None if name == "n" else report.value(f"{address}/se", "2s")
                )
            rows.append(row)
        for name, label in _TESTS.items():
            if (result := f"{kind}_sex_test/{name}/p") in found:
                p_value = report.value(f"life_history/base/{result}", "p")
                rows.append({"Fit": group, "Quantity": label, ("Pooled", "Estimate"): p_value})
    return build_table(rows, group="Fit", notes=["P values are those of likelihood-ratio tests."])


def specimen_summary(report: Report) -> str:
    """Sentences on what the tests between the sexes found."""
    found = _found(report)
    sentences = []
    for kind, (group, _) in _FITS.items():
        if (p_value := found.get(f"{kind}_sex_test/curve/p")) is not None:
            verb = "differs" if p_value < _LEVEL else "does not differ"
            sentences.append(f"{group} {verb} significantly between the sexes.")
    return " ".join(sentences) or "The records allow no test between the sexes."


def _found(report: Report) -> dict[str, float]:
    return {result.name: result.value for result in report.output("life_history").results}
