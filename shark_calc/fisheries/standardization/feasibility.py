"""What stops a standardization whichever terms are selected, found before any are tried."""

from shark_calc.errors import AnalysisError
from shark_calc.fisheries.standardization.cells import Cells
from shark_calc.fisheries.standardization.choice import aliased_terms, model_rank, why_unusable
from shark_calc.fisheries.standardization.delta import Method, two_parts, usable_sets
from shark_calc.fisheries.standardization.design import Design
from shark_calc.fisheries.standardization.effects import hidden_years_error
from shark_calc.fisheries.standardization.families import BINOMIAL
from shark_calc.fisheries.standardization.glm import fit_glm, unmixed_rows
from shark_calc.fisheries.standardization.mixed import require_finite_fit, require_spare_sets
from shark_calc.fisheries.standardization.records import YEAR, SetRecords, Term, year_of
from shark_calc.fisheries.standardization.size import parameter_count

_MOST_QUICK_PARAMETERS = 1000  # The rank of a larger model is left to the fit.


def why_infeasible(records: SetRecords, method: Method) -> str | None:
    """The message with which `standardize` is certain to fail, if there is one."""
    try:
        for sets in two_parts(usable_sets(records, method), method.positive):
            _check_part(sets, method)
    except AnalysisError as error:
        return str(error)
    return None


def _check_part(sets: Cells, method: Method) -> None:
    is_presence = sets.family is BINOMIAL
    if is_presence and method.rule:  # The selected terms decide which sets this part holds.
        return
    names = [YEAR] if method.rule else [n for n in sets.variables if n not in method.random_factors]
    if parameter_count(sets.variables, _terms(names, method)) > _MOST_QUICK_PARAMETERS:
        return
    terms = _terms([name for name in names if not why_unusable(sets, name)], method)
    aliased = aliased_terms(sets, terms)
    terms = [t for t in terms if t not in aliased and (len(t) == 1 or YEAR not in t)]
    if is_presence:
        sets = sets.subset(~unmixed_rows(sets, Design(sets, terms)))
        if not sets.sets:
            return
        require_finite_fit(fit_glm(sets, terms))  # No rank shows that logits are infinite.
    rank = model_rank(sets, terms)
    if not is_presence and (method.positive == "lognormal" or method.scale_dispersion):
        require_spare_sets(sets.sets, rank)
    others = [term for term in terms if term != (YEAR,)]
    if rank < model_rank(sets, others) + len(year_of(sets.variables).levels) - 1:
        raise hidden_years_error(sets, others)


def _terms(names: list[str], method: Method) -> list[Term]:
    pairs = {frozenset(p): p for p in method.interactions if set(p) <= set(names)}
    return [*((name,) for name in names), *pairs.values()]
