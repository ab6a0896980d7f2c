"""A JABBA run as a `ModelFit`."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from shark_calc.assessment import fit_tables
from shark_calc.assessment.analyses.imported import production_parts as parts
from shark_calc.assessment.analyses.imported.chain_checks import UNUSABLE_R_HAT, chain_checks
from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.fit_tables import EstimateRow, estimate_row
from shark_calc.assessment.measures import Measures
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.inference.estimate import Check
from shark_calc.inputs.programs.output import ProgramOutput
from shark_calc.inputs.programs.trajectory import FEWEST_DRAWS

_LABELS = {
    "stock_ratio": "BBmsy",
    "f_ratio": "FFmsy",
    "depletion": "BB0",
    "biomass": "B",
    "fishing_mortality": "F",
}
_MODEL_TYPES = {"Pella": "Pella-Tomlinson", "Pella_m": "Pella-Tomlinson, with its shape estimated"}


def build(output: ProgramOutput, options: ImportOptions) -> ModelFit:
    facts, years = output.facts, parts.model_years(output)
    table = output.tables["draws"]
    saved = table.pivot(index="draw", columns="label", values="value")[table["label"].unique()]
    last = saved[[f"BBmsy_{years[-1]}", f"FFmsy_{years[-1]}"]]
    last = last.set_axis([f"{x} in {years[-1]}" for x in ("B/Bmsy", "F/Fmsy")], axis="columns")
    parameters = saved.loc[:, ~saved.columns.str.startswith(("BBmsy_", "FFmsy_"))]
    parameters = parameters.rename_axis(index=None, columns=None)
    draws = _yearly_draws(saved.dropna(), years)
    checks = [*_checks(parameters.join(last), facts), *_data_checks(output)]
    words = _words(options.unit, years[0])
    estimates = [*_estimates(parameters, words)]
    warnings = [*output.warnings, *fit_tables.remedies(checks)]
    warnings += parts.unit_warnings(output, options.unit)
    standard_errors = None
    if draws is None:
        standard_errors = parts.by_year(output, _LABELS, "sd").reset_index()
        warnings.append(_last_year_only(last, years[-1]))
    if facts["draws_in_order"]:
        chain = np.arange(len(parameters)) * facts["chains"] // len(parameters) + 1
        parameters = parameters.assign(chain=chain)
    return ModelFit(
        trajectory=parts.by_year(output, _LABELS, "value").reset_index(),
        measures=Measures(
            stock_size="biomass",
            stock_unit=options.unit,
            fishing="the harvest rate",
            depletion_symbol="B/K",
            catch_unit=options.unit,
        ),
        estimator="posterior_median",
        draws=draws,
        uncertainty=None if draws is None else "mcmc",
        standard_errors=standard_errors,
        estimates=fit_tables.estimates_frame(estimates),
        parameters=parameters,
        index_fits=parts.index_fits(output),
        priors=parts.priors(output, words),
        settings=parts.settings(_settings(facts, parameters)),
        checks=fit_tables.checks_frame(checks),
        catch=parts.total_catch(output),
        details=parts.details(output),
        warnings=tuple(warnings),
        faults=tuple(_faults(checks)),
    )


def _yearly_draws(saved: pd.DataFrame, years: np.ndarray) -> pd.DataFrame | None:
    if f"BBmsy_{years[0]}" not in saved:
        return None
    stock, fishing = (saved[[f"{x}_{y}" for y in years]].to_numpy() for x in ("BBmsy", "FFmsy"))
    biomass = stock * saved[["Bmsy"]].to_numpy()
    series = {
        "stock_ratio": stock,
        "f_ratio": fishing,
        "depletion": biomass / saved[["K"]].to_numpy(),
        "biomass": biomass,
        "fishing_mortality": fishing * saved[["Fmsy"]].to_numpy(),
    }
    return fit_tables.draws_frame(years, series)


def _words(unit: str, first_year: int) -> dict[str, tuple[str, str]]:
    return {
        "MSY": ("MSY", f"{unit} a year"),
        "Bmsy": ("B_{MSY}", unit),
        "Fmsy": ("F_{MSY}", "per year"),
        "K": ("K", unit),
        "r": ("r", "per year"),
        "m": ("Shape, m", ""),
        "psi": (f"Expected B_{{{first_year}}}/K", ""),
        "sigma2": ("Process variance, σ^{2}", ""),
    }


def _estimates(draws: pd.DataFrame, words: Mapping[str, tuple[str, str]]) -> Iterator[EstimateRow]:
    quantities = {"m": "shape", "psi": "initial_depletion", "sigma2": "process_variance"}
    for name, (label, unit) in words.items():
        spread = draws[name] if draws[name].nunique() > 1 else None
        yield estimate_row(quantities.get(name, name), label, draws[name].median(), spread, unit)


def _checks(draws: pd.DataFrame, facts: Mapping[str, Any]) -> list[Check]:
    """JABBA's Geweke and Heidelberger tests are left out: it makes them on shuffled draws."""
    if len(draws) < FEWEST_DRAWS:
        remedy = (
            f"The run saved only {len(draws)} draws, too few for intervals or for a check of "
            "convergence. Run the MCMC for longer."
        )
        return [Check("Draws saved", len(draws), FEWEST_DRAWS, False, remedy)]
    if facts["draws_in_order"]:
        return chain_checks(draws, facts["chains"])
    remedy = (
        "Convergence could not be checked, because JABBA saves its draws shuffled and their order "
        "could not be recovered. Fit it again with a current JABBA and its default seed, or judge "
        "convergence by comparing fits from several seeds."
    )
    return [Check("Chains whose order is known", 0, facts.get("chains", 1), False, remedy)]


def _faults(checks: list[Check]) -> Iterator[str]:
    for check in checks:
        if check.check == "Largest R-hat" and check.value > UNUSABLE_R_HAT:
            yield f"the MCMC has not converged (R-hat is {check.value:.2f})"


def _data_checks(output: ProgramOutput) -> Iterator[Check]:
    """Listed only when they fail."""
    if (output.tables["data"]["kind"] == "Catch").all():
        remedy = (
            "The run was fitted to no index, so its status follows from the catch and the priors "
            "alone. Judge it by how well those priors are founded."
        )
        yield Check("Indices fitted", 0, 0, False, remedy, "Data")
    if peels := output.facts["peels"]:
        remedy = (
            "The run is a retrospective peel, which leaves out the indices after "
            f"{output.facts['last_year'] - peels}. For advice, import the run with all the data."
        )
        yield Check("Years peeled", peels, 0, False, remedy, "Data")


def _last_year_only(ratios: pd.DataFrame, year: int) -> str:
    stock, fishing = ratios.to_numpy().T
    return (
        f"The run saved draws of {year} only: {np.mean(stock < 1):.0%} of them have biomass below "
        f"Bmsy, and {np.mean(fishing > 1):.0%} have a harvest rate above Fmsy. Yearly intervals "
        "are lognormal, with the width of JABBA's own. For exact ones and for probabilities, fit "
        "it again with save.trj = TRUE."
    )


def _settings(facts: Mapping[str, Any], parameters: pd.DataFrame) -> dict[str, Any]:
    variance, catch_cv = parameters["sigma2"], facts["catch_cv"]
    fixed = f"Fixed, with an SD of {variance.iloc[0] ** 0.5:.3g}"
    added = "Estimated" if facts["adds_index_variance"] else "None"
    return {
        "Assessment": facts["assessment"],
        "Scenario": facts["scenario"],
        "Production curve": _MODEL_TYPES.get(facts["model_type"], facts["model_type"]),
        "Process error": "Estimated" if variance.nunique() > 1 else fixed,
        "Added index variance": None if facts["catch_only"] else added,
        "Catch error": f"A mean CV of {catch_cv:.3g}" if catch_cv else "None",
        "B/K below which recruitment falls": facts["recruitment_limit"] or None,
        "Chains": facts.get("chains"),
        "Iterations in each chain": facts.get("iterations"),
        "Burn-in": facts.get("burn_in"),
        "Thinning": facts.get("thinning"),
        "Draws saved": len(parameters),
    }
