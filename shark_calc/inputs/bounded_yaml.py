"""Loading YAML of any origin in bounded time and memory."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from shark_calc.inputs.problems import InputError, Problem

SafeLoader: type[yaml.SafeLoader] = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# The dusky example has 26 kB and a few thousand values.
_MOST_BYTES = 2_000_000
_MOST_VALUES = 100_000
_MOST_DEPTH = 50


def read_yaml_bytes(path: Path) -> bytes:
    """A file's bytes, but no more of them than `load_yaml` needs to refuse it as too large."""
    with path.open("rb") as file:
        return file.read(_MOST_BYTES + 1)


def load_yaml(text: str | bytes, file: str, loader: type[yaml.SafeLoader] = SafeLoader) -> Any:
    """As `yaml.safe_load`, but what is malformed or too large is an `InputError` about `file`.

    >>> load_yaml("book: {title: Sharks}", "_quarto.yml")
    {'book': {'title': 'Sharks'}}
    """
    if len(text) > _MOST_BYTES:
        message = f"it is over {_MOST_BYTES // 10**6} MB, which is too large for settings."
        raise InputError([Problem(file, message, "Keep data in tables of their own.")])
    try:
        if problem := next(_excesses(text, file), None):
            raise InputError([problem])
        return yaml.load(text, loader)
    # PyYAML raises the last three for a value that does not suit its tag, as in "!!bool 3".
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:
        mark, cause = getattr(error, "problem_mark", None), getattr(error, "problem", error)
        remedy = "Save it as UTF-8, indent with spaces, and quote text that holds a colon."
        message = f"this is not valid YAML ({cause})."
        raise InputError([Problem(file, message, remedy, mark and mark.line + 1)]) from None


@dataclass
class _Extent:
    """The size of a value, with its aliases written out."""

    anchor: str | None = None
    values: int = 1
    characters: int = 0
    depth: int = 0

    def add(self, part: "_Extent") -> None:
        self.values += part.values
        self.characters += part.characters
        self.depth = max(self.depth, part.depth + 1)


def _excesses(text: str | bytes, file: str) -> Iterator[Problem]:
    """Measures the text from the parser's events, since building it is what could never end."""
    unclosed, anchored = [_Extent()], dict[str | None, _Extent]()
    for event in yaml.parse(text, SafeLoader):
        line = event.start_mark.line + 1 if event.start_mark else None
        if isinstance(event, yaml.CollectionStartEvent):
            unclosed.append(_Extent(event.anchor))
        elif isinstance(event, yaml.CollectionEndEvent):
            closed = unclosed.pop()
            anchored[closed.anchor] = closed
            unclosed[-1].add(closed)
        elif isinstance(event, yaml.ScalarEvent):
            anchored[event.anchor] = _Extent(characters=len(event.value))
            unclosed[-1].add(anchored[event.anchor])
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor in anchored:
                unclosed[-1].add(anchored[event.anchor])
            else:
                yield Problem(file, *_unusable_alias(event.anchor, unclosed), line)
        current = unclosed[-1]
        if len(unclosed) + current.depth > _MOST_DEPTH:
            message = f"values are nested over {_MOST_DEPTH} deep here."
            yield Problem(file, message, "Check the brackets and the indentation.", line)
        if current.values > _MOST_VALUES or current.characters > _MOST_BYTES:
            message = (
                f"with any aliases (*name) written out, it passes {_MOST_VALUES:,} values or "
                f"{_MOST_BYTES // 10**6} MB here."
            )
            remedy = "Remove aliases that repeat other aliases, and keep data in tables."
            yield Problem(file, message, remedy, line)


def _unusable_alias(name: str | None, unclosed: list[_Extent]) -> tuple[str, str]:
    if any(extent.anchor == name for extent in unclosed):
        message = f'"*{name}" is inside the value that it repeats, which would never end.'
        return message, "Write the value here in full."
    message = f'"*{name}" repeats the value that is marked "&{name}", but none above it is.'
    return message, f'Write the value here in full, or restore "&{name}" where it was removed.'
