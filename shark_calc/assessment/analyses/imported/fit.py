"""Reading one run of another program."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from shark_calc.assessment.analyses.imported.options import ImportOptions
from shark_calc.assessment.analyses.imported.summary import results_of
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output
from shark_calc.errors import AnalysisError
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.programs.output import ProgramOutput
from shark_calc.inputs.programs.run_files import RunFiles

Reader = Callable[[RunFiles], ProgramOutput]
Builder = Callable[[ProgramOutput, ImportOptions], ModelFit]


def _steps(program: str) -> tuple[Reader, Builder]:
    """Imported here, since the libraries that R objects need take a second to load."""
    if program == "jabba":
        from shark_calc.assessment.analyses.imported.jabba import build
        from shark_calc.inputs.programs.jabba import read
    elif program == "spict":
        from shark_calc.assessment.analyses.imported.spict import build
        from shark_calc.inputs.programs.spict import read
    else:
        from shark_calc.assessment.analyses.imported.ss3.fit import build
        from shark_calc.inputs.programs.ss3.reading import read
    return read, build


def read_fit(files: RunFiles, options: ImportOptions) -> tuple[ModelFit, ProgramOutput]:
    """A run that gives no valid fit is a fault of the input."""
    read, build = _steps(files.program)
    output = read(files)
    try:
        return build(output, options), output
    except AnalysisError as error:
        message, _, remedy = str(error).partition(". ")
        problem = Problem(files.main, f"{message[0].lower()}{message[1:].rstrip('.')}.", remedy)
        raise InputError([problem]) from None


def run(files: RunFiles, options: Mapping[str, Any]) -> Output:
    """Its `frames` are the tables as they were read."""
    fit, output = read_fit(files, ImportOptions(**options))
    return Output.of_model(fit, results_of(fit), output.frames(files.main))


def refit(files: RunFiles) -> Output:
    """A peel, a jitter or a point of a profile. Some are bound to crash, and that stops nothing."""
    try:
        fit, output = read_fit(files, ImportOptions())
    except InputError as error:
        raise AnalysisError(error.problems[0].as_warning()) from None
    return Output.of_model(replace(fit, label=files.name), frames=output.frames(files.main))
