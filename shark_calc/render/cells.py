"""An executed chapter: prose with its inline values in place, and cells with their outputs.

Its parts are Jupyter's, so Quarto sets them as it would any notebook's (see the extension's
`engine.js`).
"""

import re
from collections.abc import Callable
from itertools import groupby
from typing import Any

from shark_calc.exhibits.inline import escape_markdown
from shark_calc.render.source import INLINE, CodeCell, Line, Source

Output = dict[str, Any]
Part = dict[str, Any]
"""`{"prose": ...}`, or `{"code": ..., "options": ..., "outputs": ...}`."""

_EMPTY_MARKER = re.compile(r'(::: \{\.exhibit name="\w+"\}\n)(:::\n?)')


def inline_text(data: dict[str, str]) -> str:
    """The Markdown for an inline expression's value."""
    plain = re.sub(r"^np\.\w+\((.*)\)$", r"\1", data.get("text/plain", ""))  # np.float64(3.5)
    return data.get("text/markdown", escape_markdown(plain))


def without_colours(text: str) -> str:
    return re.sub(r"\x1b\[[\d;]*m", "", text)


def lasting_outputs(outputs: list[Output], warnings: bool) -> list[Output]:
    """What a cell gave, without what differs between runs of the same code."""
    kept: list[Output] = []
    for output in outputs:
        if output["output_type"] == "stream":
            output["text"] = without_colours(output["text"])
            if output["name"] == "stderr" and not warnings:
                continue
            if kept and kept[-1].get("name") == output["name"]:  # Timing decides where it breaks.
                kept[-1]["text"] += output["text"]
                continue
        lasting = {key: value for key, value in output.items() if key != "execution_count"}
        data = output.get("data", {})
        if "traceback" in output:  # It names this computer's folders, in colour.
            lasting["traceback"] = []
        elif "text/markdown" in data:
            lasting["data"] = {"text/markdown": data["text/markdown"]}
        elif len(data) > 1 and " at 0x" in data.get("text/plain", ""):
            lasting["data"] = {kind: data[kind] for kind in data if kind != "text/plain"}
        kept.append(lasting)
    return kept


def text_of(output: Output) -> str:
    """The Markdown or the plain text of an output, if it has either."""
    data = output.get("data", {})
    return output.get("text") or data.get("text/markdown") or data.get("text/plain", "")


def _with_alt_text(cell: CodeCell, outputs: list[Output]) -> list[Output]:
    """Put the cell's `fig-alt` inside the markers of its figures."""
    given = cell.options.get("fig-alt")
    texts = iter(given if isinstance(given, list) else [given] * len(outputs))

    def described(output: Output) -> Output:
        marker = _EMPTY_MARKER.fullmatch(text_of(output))
        if not (marker and (alt := next(texts, None))):
            return output
        markdown = f"{marker[1]}{escape_markdown(str(alt))}\n{marker[2]}"
        return output | {"data": {"text/markdown": markdown}}

    return list(map(described, outputs))


def assemble(source: Source, answer: Callable[[Line | CodeCell, str], Any]) -> list[Part]:
    """Ask `answer(piece, code)` for each cell's outputs and each inline value's text, in turn."""

    def filled(line: Line) -> str:
        if line.verbatim:
            return line.text
        return INLINE.sub(lambda match: answer(line, match[1].strip()), line.text)

    parts: list[Part] = []
    for _, group in groupby(source.pieces, type):
        lines = []
        for piece in group:
            if isinstance(piece, Line):
                lines.append(filled(piece))
            else:
                outputs = _with_alt_text(piece, answer(piece, piece.code))
                parts.append({"code": piece.code, "options": piece.options, "outputs": outputs})
        if lines:
            parts.append({"prose": "\n".join(lines) + "\n"})
    return parts
