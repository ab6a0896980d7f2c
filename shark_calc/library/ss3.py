"""A finished Stock Synthesis run, with no project."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from shark_calc.assessment.analyses.imported.fit import read_fit
from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.errors import ArgumentError
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.programs.ss3.folders import find_run, why_no_run


def read_ss3(
    folder: str | PathLike[str],
    *,
    spawning_unit: str | None = None,
    use_mcmc: bool = True,
    label: str = "Base case",
    seed: int = 1,
) -> ModelFit:
    """Read a finished run of Stock Synthesis 3.24 or 3.30, as a project's `imported` section does.

    Parameters
    ----------
    folder : path
        It holds `Report.sso`. `CompReport.sso`, `covar.sso` and the posterior files are read too
        if they are there. The path of a report under any name also does.
    spawning_unit : str, optional
        The unit of a spawning output that is not a weight, such as "thousand pups".
    use_mcmc : bool
        Whether to give the posterior, where the folder has one, or the maximum likelihood.
    label : str
        The run's name in tables and figures.
    seed : int
        For the draws that are taken from `covar.sso`.

    Returns
    -------
    ModelFit
        Read its `faults` and `warnings` first. Its `details` have the catch, the data, the life
        history, selectivity, compositions, recruitment, parameters and the forecast.

    Examples
    --------
    >>> import shark_calc
    >>> try:
    ...     fit = shark_calc.read_ss3("runs/base", spawning_unit="thousand pups")
    ... except shark_calc.SharkCalcError as error:
    ...     print(error)
    runs/base: there is no such folder.
    Name the folder in which Stock Synthesis ran.
    """
    if not isinstance(folder, str | PathLike):
        raise ArgumentError(f"folder: this is a {type(folder).__name__}.\nGive a folder's path.")
    if not (isinstance(seed, int) and seed >= 0):
        raise ArgumentError(f"seed: {seed!r} is not valid.\nGive a whole number, 0 or more.")
    place = Path(folder).expanduser().as_posix()
    if fault := why_no_run(Path(), place):
        raise InputError([Problem(place, *fault)])
    options = ImportOptions(spawning_unit=spawning_unit, use_mcmc=use_mcmc, seed=seed)
    return replace(read_fit(find_run(Path(), place), options)[0], label=label)
