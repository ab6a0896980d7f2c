"""What is wrong with an input, where, and what to do about it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from shark_calc.errors import SharkCalcError

Warn = Callable[[str], None]


@dataclass(frozen=True)
class Problem:
    """One fault in a file. `column` is a table's column; `key` is a path in `assessment.yml`."""

    file: str
    message: str
    remedy: str
    line: int | None = None
    column: str | None = None
    key: str | None = None

    def __str__(self) -> str:
        place = [self.file]
        if self.line is not None:
            place.append(f"line {self.line}")
        if self.column is not None:
            place.append(f'column "{self.column}"')
        if self.key:
            place.append(f'key "{self.key}"')
        return f"{', '.join(place)}: {self.message}\n{self.remedy}"

    def as_warning(self) -> str:
        """On one line, for a fault that stops nothing."""
        return " ".join(str(self).splitlines())


class InputError(SharkCalcError):
    """Every problem that was found in the inputs."""

    exit_status = 2

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.problems))


def suggest(word: str, choices: Iterable[str]) -> str:
    """A remedy that names the choice nearest to `word`, or all choices if none is near."""
    known = list(dict.fromkeys(choices))
    if nearest := get_close_matches(word, known, n=1):
        return f'Did you mean "{nearest[0]}"?'
    return f"Choose from: {', '.join(known)}." if known else "Remove it."
