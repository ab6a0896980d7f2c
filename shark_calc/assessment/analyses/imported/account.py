"""What was read from an imported run, in a few lines."""

from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from shark_calc.inputs.sections.imported import ImportedRun

if TYPE_CHECKING:
    from shark_calc.assessment.model_fit import ModelFit


def run_account(name: str, run: ImportedRun, fit: "ModelFit", directory: Path) -> Iterator[str]:
    measures, now = fit.measures, fit.trajectory.iloc[-1]
    yield f"{name}: {run.program_name}, {fit.first_year} to {fit.last_year}"
    if files := run.files(directory):
        yield f"  files: {', '.join(PurePosixPath(file).name for file in files.files.values())}"
    for key, folder in run.refit_folders:
        yield f"  {key}: {len(run.refits(directory, folder))} runs"
    level = f"a proxy for MSY ({measures.proxy})" if measures.proxy else "MSY"
    yield f"  stock: {measures.stock_size}, {now['stock_ratio']:.3g} times its level at {level}"
    yield f"  fishing: {measures.fishing}, {now['f_ratio']:.3g} times that level"
    if fit.faults:
        yield f"  NOT USABLE: {', and '.join(fit.faults)}"
