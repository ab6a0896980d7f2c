"""What the reviewed runs measure, and what they cannot give, in words."""

from collections.abc import Callable, Iterable, Sequence

from shark_calc.assessment.model_fit import ModelFit
from shark_calc.exhibits.models.labels import fault_note
from shark_calc.exhibits.review.reviewed import Reviewed
from shark_calc.exhibits.words import listed


def quoted(names: Iterable[str]) -> str:
    return listed(f"“{name}”" for name in dict.fromkeys(names))


def by_run(opening: str, runs: Sequence[Reviewed], words: Callable[[ModelFit], str]) -> str:
    """What holds for most runs, then where it differs. A model stands for runs of it that agree."""
    groups: dict[str, list[str]] = {}
    for run in runs:
        kinds = {words(other.fit) for other in runs if other.spec.name == run.spec.name}
        groups.setdefault(words(run.fit), []).append(run.label if len(kinds) > 1 else run.spec.name)
    usual, *others = sorted(groups, key=lambda kind: -len(groups[kind]))
    if not others:
        return f"{opening} {usual}."
    *first, last = (f"{kind} in {quoted(groups[kind])}" for kind in others)
    return f"{opening} {usual}, but {', '.join([*first, f'and {last}']) if first else last}."


def without_uncertainty(runs: Sequence[Reviewed]) -> str:
    undrawn = [run for run in runs if run.fit.draws is None]
    return _sentences(
        {
            "No uncertainty is available for {}, so only the estimate counts there.": [
                run.label for run in undrawn if run.fit.standard_errors is None
            ],
            "No probabilities are available for {}, so only the estimate counts there.": [
                run.label for run in undrawn if run.fit.standard_errors is not None
            ],
        }
    )


def with_proxies(runs: Sequence[Reviewed]) -> str:
    proxies = dict.fromkeys(run.fit.measures.proxy for run in runs if run.fit.measures.proxy)
    return " ".join(
        f"In {quoted(run.label for run in runs if run.fit.measures.proxy == proxy)} the "
        f"reference points are not at MSY, but at a proxy: {proxy}."
        for proxy in proxies
    )


def with_faults(runs: Sequence[Reviewed]) -> str:
    return " ".join(fault_note(run.fit, f"“{run.label}”") for run in runs if run.fit.faults)


def without_projection(runs: Sequence[Reviewed]) -> str:
    names = [run.label for run in runs if not run.can_project]
    return f"{quoted(names)} cannot be projected." if names else ""


def without_refits(runs: Sequence[Reviewed]) -> str:
    """The diagnostics that each model cannot have."""
    specs = [run.spec for run in runs if not run.spec.is_imported]
    imported = [run for run in runs if run.spec.is_imported]
    lacking = {
        "{} cannot be peeled, so retrospective bias and hindcast skill are not measured there.": [
            spec.name for spec in specs if not spec.can_peel
        ],
        "{} cannot be refitted from other starts.": [s.name for s in specs if not s.can_refit],
        "There is no posterior predictive check of {}.": [
            run.label for run in runs if run.fit.predictions is None
        ],
        "Likelihood profiles are not available for {}.": [
            spec.name for spec in specs if not spec.can_profile
        ],
        "No peels were read for {}, so retrospective bias and hindcast skill are not measured.": [
            run.label for run in imported if not run.spec.can_peel
        ],
        "No jitters were read for {}.": [run.label for run in imported if not run.spec.can_refit],
        "No likelihood profile was read for {}.": [
            r.label for r in imported if not r.spec.can_profile
        ],
    }
    return _sentences(lacking)


def _sentences(names_by_sentence: dict[str, list[str]]) -> str:
    found = names_by_sentence.items()
    return " ".join(words.format(quoted(names)) for words, names in found if names)
