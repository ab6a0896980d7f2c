"""A shark stock assessment that rebuilds itself from its inputs."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shark_calc.exhibits.marking import exhibit
    from shark_calc.exhibits.report import Report

__all__ = ["Report", "exhibit"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line starts without pandas.
    if name == "Report":
        from shark_calc.exhibits.report import Report

        return Report
    if name == "exhibit":
        from shark_calc.exhibits.marking import exhibit

        return exhibit
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
