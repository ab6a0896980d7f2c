"""What a chapter can ask for."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd
    from great_tables import GT
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Note:
    """What a reader of the web pages is told of a number, in words and formatted values.

    `published` is on the scale of the number shown, as is `published_number`; `printed_as` has
    the paper's own digits where they are others. A value that is quoted from a paper has its
    twin as `computed`. A range has its `runs`.
    """

    result: str = ""
    address: str = ""
    runs: Sequence[str] = ()
    published: str = ""
    published_number: float | None = None
    printed_as: str = ""
    place: str = ""
    computed: str = ""
    status: str = ""
    reason: str = ""


@dataclass(frozen=True)
class InlineValue:
    """A formatted number for a sentence or a table's cell, with what it takes to trace it."""

    text: str
    address: str = ""
    inputs: Sequence[str] = ()
    published: str | None = None
    status: str | None = None
    number: float | None = None
    note: Note = Note()

    def __str__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        from shark_calc.exhibits.inline import inline_markdown

        return inline_markdown(self)


class Sentence:
    """Words that the results chose, whose numbers can still be traced."""

    def __init__(self, *parts: InlineValue | str) -> None:
        self.parts = parts

    def __str__(self) -> str:
        return "".join(map(str, self.parts))

    def _repr_markdown_(self) -> str:
        from shark_calc.exhibits.inline import escape_markdown, inline_markdown

        return "".join(
            escape_markdown(part) if isinstance(part, str) else inline_markdown(part)
            for part in self.parts
        )


@dataclass(frozen=True)
class _WithData:
    """Scripts read an exhibit's `data`, so its rows and columns stay as released.

    That is offered as CSV, unless there is `drawn`: all that the exhibit shows, for a reader.
    """

    drawn: "pd.DataFrame | None" = field(default=None, kw_only=True)

    @property
    def download(self) -> "pd.DataFrame":
        """What the CSV holds."""
        return self.data if self.drawn is None else self.drawn  # type: ignore[attr-defined]


@dataclass(frozen=True, repr=False)
class TableExhibit(_WithData):
    """A `wide` table is set in landscape."""

    gt: "GT"
    data: "pd.DataFrame"
    wide: bool = False

    def __repr__(self) -> str:
        return str(self.data.to_string(index=False, na_rep="", float_format=_short))

    def _ipython_display_(self) -> None:
        from shark_calc.exhibits.display import show_table

        show_table(self)


@dataclass(frozen=True, repr=False)
class FigureExhibit(_WithData):
    """`alt` states the figure's message from its data."""

    figure: "Figure"
    alt: str
    data: "pd.DataFrame"

    def __repr__(self) -> str:
        return f"<A figure, whose `.figure` is Matplotlib's. {self.alt}>"

    def _ipython_display_(self) -> None:
        from shark_calc.exhibits.display import show_figure

        show_figure(self)


def _short(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 1000 else f"{number:.4g}"
