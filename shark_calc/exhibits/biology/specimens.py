"""What the fits to individual records found."""

from collections.abc import Iterator

from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.report import Report

_SEXES = {"female": "Females", "male": "Males", "both": "Both"}
_FITS = {
    "growth": (
        "growth",
        {
            "linf": "L_{∞} (cm)",
            "k": "k (per year)",
            "t0": "t_{0} (years)",
            "length_at_birth": "Length at age 0 (cm)",
        },
    ),
    "maturity_at_length": ("maturity by length", {"x50": "50% (cm)", "x95": "95% (cm)"}),
    "maturity_at_age": ("maturity by age", {"x50": "50% (years)", "x95": "95% (years)"}),
}
_TESTS = {"curve": "P, one curve for both sexes", "position": "P, no shift between the sexes"}
_LEVEL = 0.05


def specimen_rows(report: Report) -> Iterator[dict[str, str | InlineValue]]:
    """Rows for the table of parameters: estimates, standard errors and tests between the sexes."""
    found = _results(report)

    def value(result: str, spec: str) -> InlineValue:
        return report.value(f"life_history/base/{result}", spec)

    for kind, (subject, parameters) in _FITS.items():
        sexes = {sex: column for sex, column in _SEXES.items() if f"{kind}_n/{sex}/value" in found}
        if not sexes:
            continue
        group = {"Group": f"Fits of {subject} to specimens, with standard errors"}
        counts = {column: value(f"{kind}_n/{sex}/value", "d") for sex, column in sexes.items()}
        yield {**group, "Parameter": "Animals", **counts}
        for name, label in parameters.items():
            cells = {
                column: f"{value(f'{fit}/value', '4s')} ({value(f'{fit}/se', '2s')})"
                for column, fit in ((sexes[sex], f"{kind}_{name}/{sex}") for sex in sexes)
            }
            yield {**group, "Parameter": label, **cells}
        for name, label in _TESTS.items():
            if (result := f"{kind}_sex_test/{name}/p") in found:
                p_value = value(result, "p")
                yield {**group, "Parameter": label, "Both": p_value, "Source": "Likelihood ratio"}


def specimen_summary(report: Report) -> str:
    """Sentences on whether growth and maturity were fitted, and on the tests between the sexes."""
    found = _results(report)
    if (animals := found.get("specimens//value")) is None:
        return "This assessment names no such records, so it takes growth and maturity as stated."
    sentences = [f"This assessment has records of {animals:,.0f} animals."]
    for kind, (subject, _) in _FITS.items():
        if (p_value := found.get(f"{kind}_sex_test/curve/p")) is not None:
            verb = "differ" if p_value < _LEVEL else "do not differ"
            sentences.append(f"The sexes {verb} significantly in {subject}.")
    return " ".join(sentences)


def _results(report: Report) -> dict[str, float]:
    return {result.name: result.value for result in report.output("life_history").results}
