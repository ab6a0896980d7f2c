"""Where each vital rate of a life history comes from, in words."""

from shark_calc.biology.maturity import KnifeEdge
from shark_calc.exhibits.biology.specimens import specimen_summary
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.words import listed
from shark_calc.inputs.sections.life_history import Settings


def forms_sentence(report: Report) -> str:
    """Which rates are given by age, and the curves behind the others."""
    life, by_age = report.output("life_history").state, _by_age(report)
    names = listed(name.replace("_", " ") for name in by_age)
    ogive = "a knife edge" if isinstance(life.maturity, KnifeEdge) else "logistic"
    sentences = {
        f"The inputs give {names} age by age.": by_age,
        "Length at age follows a von Bertalanffy curve.": life.female_growth,
        "Weight is a power of length.": life.has_weight and "weight" not in by_age,
        f"The proportion mature is {ogive}.": "proportion_mature" not in by_age,
        "A female's yearly number of daughters is the litter size, times the share of pups that "
        "are female and the proportion mature, over the years between litters.": (
            "fecundity" not in by_age
        ),
    }
    text = " ".join(sentence for sentence, applies in sentences.items() if applies)
    if not report.project.section(Settings).specimens:
        return text
    return (
        f"{text} Where records of specimens allow it, growth is fitted to them by least squares "
        f"and maturity by logistic regression. {specimen_summary(report)} The observations are "
        "drawn, and each usable fit with its 95% limits."
    )


def mortality_sentence(report: Report) -> str:
    """Whether the models take the stated natural mortality or the estimators' average."""
    stated = report.output("life_history").frames["parameters"]["parameter"]
    if "natural_mortality" in {*_by_age(report), *stated}:
        return "The models use the stated natural mortality, so the estimators are only a check."
    return "No natural mortality was stated, so the models use the estimators' average."


def has_growth(report: Report) -> bool:
    """Whether the females have a growth curve."""
    return report.output("life_history").state.female_growth is not None


def has_fecundity_by_age(report: Report) -> bool:
    return "fecundity" in _by_age(report)


def _by_age(report: Report) -> list[str]:
    table = report.project.section(Settings).by_age
    return list(report.project.read(table).columns.drop("age")) if table else []
