"""What the fits to individual records found."""

from collections.abc import Iterator

from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.report import Report
from shark_calc.inputs.sections.life_history import Settings

_SEXES = {"female": "Females", "male": "Males", "both": "Both"}
_ANIMALS = {"female": "females", "male": "males", "both": "all animals"}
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
        if unusable := _set_aside(report, kind):
            verdicts = {column: "No" if sex in unusable else "Yes" for sex, column in sexes.items()}
            yield {**group, "Parameter": "Usable", **verdicts}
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
    """Sentences on the tests between the sexes, and on which fits are in use."""
    found = _results(report)
    if (animals := found.get("specimens//value")) is None:
        return "This assessment names no such records, so it takes growth and maturity as stated."
    sentences = [f"This assessment has records of {animals:,.0f} animals."]
    for kind, (subject, _) in _FITS.items():
        p_value = found.get(f"{kind}_sex_test/curve/p")
        if p_value is not None and not _set_aside(report, kind):
            verb = "differ" if p_value < _LEVEL else "do not differ"
            sentences.append(f"The sexes {verb} significantly in {subject}.")
    return " ".join([*sentences, *_set_aside_sentences(report), *_in_use_sentences(report)])


def _set_aside(report: Report, kind: str) -> dict[str, str]:
    """Why each fit of this kind was set aside, by sex."""
    fits = report.output("life_history").frames["fits"]
    fits = fits[(fits["kind"] == kind) & (fits["set_aside"] != "")]
    return dict(zip(fits["sex"], fits["set_aside"], strict=True))


def _set_aside_sentences(report: Report) -> Iterator[str]:
    for kind, (subject, _) in _FITS.items():
        for sex, reason in _set_aside(report, kind).items():
            yield f"The fit of {subject} to {_ANIMALS[sex]} is not used: {reason}."


def _in_use_sentences(report: Report) -> Iterator[str]:
    output, by_age = report.output("life_history"), report.project.section(Settings).by_age
    fits = output.frames["fits"]
    used = {kind: _ANIMALS[sex] for kind, sex, *_, serves in fits.to_numpy() if serves}
    if "growth" in used:
        yield f"The females' growth curve is the one fitted to {used['growth']}."
    elif output.state.female_growth:
        yield "The females' growth curve is the stated one."
    else:
        yield "No growth curve is stated for females, so the assessment has none."
    if by_age and "proportion_mature" in report.project.read(by_age):
        yield "Their maturity is that of the table by age."
    elif animals := used.get("maturity_at_age"):
        yield f"Their maturity is the ogive by age fitted to {animals}."
    elif animals := used.get("maturity_at_length"):
        yield f"Their maturity is the ogive by length fitted to {animals}, at each age's length."
    else:
        yield "Their maturity is as stated."


def _results(report: Report) -> dict[str, float]:
    return {result.name: result.value for result in report.output("life_history").results}
