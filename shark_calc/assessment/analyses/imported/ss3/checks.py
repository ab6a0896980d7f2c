"""Whether an SS3 run is a fit that can be trusted."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from shark_calc.assessment.analyses.imported.chain_checks import UNUSABLE_R_HAT, chain_checks
from shark_calc.assessment.analyses.imported.ss3.reference_points import LEAST_SHARE
from shark_calc.inference.estimate import PRIORS, Check
from shark_calc.inputs.programs.output import ProgramOutput
from shark_calc.inputs.programs.ss3.text import version_digits

# SS3 aims for 0.0001, and accepted assessments often end somewhat above that.
LARGEST_GRADIENT = 0.01
SURVIVAL_CORRECTED_IN = (3, 30, 24, 2)
_POINTS = "Reference points"
_LEAST_F_AT_MSY = 1e-5
_MOST_NAMED = 6
_UNFISHED_SIZE = r"(?i)SR_(LN\(R0\)|R0)$"


class RunFinding(NamedTuple):
    """`fault` is why the run is not usable if it fails the check."""

    check: Check
    fault: str = ""


def findings(output: ProgramOutput, is_sampled: bool) -> Iterator[RunFinding]:
    """A sampled run is judged by its chain, and not by the optimum that it began at."""
    parameters = output.tables.get("parameters")
    if parameters is None:
        remedy = (
            "The parameters could not be read, so nothing shows whether any was estimated or lies "
            "on a bound. Check that in Report.sso."
        )
        yield RunFinding(Check("Parameters read", 0, 0, False, remedy))
    else:
        count = int(parameters["is_estimated"].sum())
        remedy = (
            "Nothing was estimated: the results follow from the parameters that the run was "
            "given, and its objective leaves out their priors. Run it again with estimation."
        )
        check = Check("Parameters estimated", count, 0, count > 0, remedy)
        yield RunFinding(check, "nothing was estimated")
    if not is_sampled and (parameters is None or parameters["is_estimated"].any()):
        yield _gradient(output.facts["gradient"])
        yield _hessian(output)
    if parameters is not None:
        yield from _bounds(parameters[parameters["is_estimated"]])
        yield from _survival_recruitment(parameters, output.facts["version"])


def benchmark_findings(values: pd.Series) -> Iterator[RunFinding]:
    """A search for MSY can end with no stock or no fishing, and SS3 prints it like any other."""
    share = values["SSB_MSY"] / values["SSB_Virgin"]
    for name, value, limit, what in (
        ("Share of the virgin stock", share, LEAST_SHARE, "stock"),
        ("F", values["annF_MSY"], _LEAST_F_AT_MSY, "fishing"),
    ):
        if value <= limit:
            remedy = (
                f"There is almost no {what} at the run's reference point, so status against it "
                "means nothing. Check the MSY option in forecast.ss, and read warning.sso."
            )
            check = Check(f"{name} at the reference point", value, limit, False, remedy, _POINTS)
            yield RunFinding(check, f"its reference point has almost no {what}")


def chain_findings(draws: pd.DataFrame, parameters: pd.DataFrame | None) -> Iterator[RunFinding]:
    """The run is not usable if its status has not settled. Among many parameters, one may not."""
    now = draws[draws["year"] == draws["year"].max()].reset_index(drop=True)
    status = pd.DataFrame({"the stock's ratio": now["stock_ratio"], "F's ratio": now["f_ratio"]})
    first = chain_checks(status)[0]
    is_unsettled = not 0 < first.value <= UNUSABLE_R_HAT
    for n, check in enumerate(chain_checks(pd.concat([status, parameters], axis="columns"))):
        yield RunFinding(check, "its MCMC did not converge" if is_unsettled and n == 0 else "")


def _gradient(printed: float | None) -> RunFinding:
    gradient = float("nan") if printed is None else abs(printed)
    size = "is not a number" if printed is None else f"is {gradient:,.5g}"
    remedy = (
        f"The run did not converge: its largest gradient {size}. Start it again from its "
        "estimates, or jitter it."
    )
    check = Check(
        "Largest gradient", gradient, LARGEST_GRADIENT, gradient <= LARGEST_GRADIENT, remedy
    )
    return RunFinding(check, "it did not converge")


def _hessian(output: ProgramOutput) -> RunFinding:
    count = int((output.tables["quantities"]["sd"] > 0).sum())
    name = "Standard errors from the Hessian"
    is_flagged = "not positive definite" in (output.facts["hessian"] or "")
    if is_flagged and count:  # SS3 says so of any determinant under 1, even one it has inverted.
        remedy = (
            "Stock Synthesis warns that the Hessian is not positive definite, though it gives "
            "standard errors. Look for parameters that the data do not determine."
        )
        return RunFinding(Check(name, count, 0, False, remedy))
    if is_flagged:
        remedy = (
            "The Hessian is not positive definite, or the run stopped before it was computed. "
            "The estimates may not be an optimum. Look for parameters that the data do not "
            "determine, and run it again."
        )
        return RunFinding(Check(name, 0, 0, False, remedy), "it has no positive definite Hessian")
    remedy = (
        "The run has no Hessian, so it has no uncertainty, and nothing confirms that it reached "
        "an optimum. Run it again without -nohess."
    )
    return RunFinding(Check(name, count, 0, count > 0, remedy))


def _bounds(estimated: pd.DataFrame) -> Iterator[RunFinding]:
    if estimated.empty:
        return
    names = estimated["parameter"][estimated["is_on_bound"]]
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    remedy = (
        f"{', '.join(names[:_MOST_NAMED])}{more} {'lies' if len(names) == 1 else 'lie'} on a "
        "bound or within 1% of one, so the standard errors are doubtful. Widen the bound, add a "
        "prior, or fix the value."
    )
    check = Check("Parameters on a bound", len(names), 0, names.empty, remedy, PRIORS)
    sets_scale = names.str.match(_UNFISHED_SIZE).any()
    yield RunFinding(check, "the stock's size, R0, ran to its bound" if sets_scale else "")


def _survival_recruitment(parameters: pd.DataFrame, version: str) -> Iterator[RunFinding]:
    beta = parameters["estimate"][parameters["parameter"].str.fullmatch(r"(?i)SR_surv_beta")]
    if beta.empty or beta.iloc[0] == 1:
        return
    digits = version_digits(version)
    is_unknown = not digits or (digits == (3, 30) and "xx" in version)
    remedy = (
        f"Recruitment is survival-based, with a beta of {beta.iloc[0]:g}, and the run is from "
        f"{'an unknown version' if is_unknown else f'version {version}'} of Stock Synthesis. "
        "Versions before 3.30.24.2 get the reference points of that curve wrong, and so MSY and "
        "status too, enough to change whether overfishing is occurring. Run it again in "
        "3.30.24.2 or later."
    )
    is_old = digits < SURVIVAL_CORRECTED_IN
    name = "Survival-based recruitment before version 3.30.24.2"
    yield RunFinding(Check(name, int(is_old), 0, not is_old, remedy, _POINTS))
