"""A Jupyter kernel that runs chapters one after another, and starts only when it is needed."""

import ast
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from shark_calc.render.cells import Output, inline_text, lasting_outputs, without_colours
from shark_calc.render.errors import RenderError
from shark_calc.render.reads import Reads
from shark_calc.render.source import CodeCell, Line

_RECORDER = '__import__("importlib").import_module("shark_calc.render.recorder")'
_NEW_CHAPTER = f"""\
get_ipython().reset(new_session=False)
__import__("importlib").import_module("shark_calc.exhibits.chapter_output").start_chapter(*{{size}})
{_RECORDER}.start_chapter()"""


def _failure(piece: Line | CodeCell, code: str, reply: dict[str, Any]) -> RenderError:
    what = "this cell" if isinstance(piece, CodeCell) else f"`{code}`"
    traceback = without_colours("\n".join(reply["traceback"]))
    frames = re.findall(r"^File (.+?:\d+), in", traceback, re.MULTILINE)
    origin = f"\n(raised at {frames[-1]})" if frames else ""
    return RenderError(
        f"{piece.place}: {what} failed.\n{reply['ename']}: {reply['evalue']}{origin}"
    )


@contextmanager
def _explaining_crash(piece: Line | CodeCell) -> Iterator[None]:
    from nbclient.exceptions import DeadKernelError

    try:
        yield
    except DeadKernelError:
        raise RenderError(
            f"{piece.place}: Python stopped while running this. It may have run out of memory."
        ) from None


class Kernel(ExitStack):
    """This interpreter, working in the project's root."""

    def __init__(self, root: Path) -> None:
        super().__init__()
        self._root = root
        self._client: Any = None
        self._reads: Reads = {}

    def _start(self) -> None:
        from jupyter_client.kernelspec import KernelSpec
        from jupyter_client.manager import AsyncKernelManager
        from nbclient import NotebookClient
        from nbformat.v4 import new_notebook

        class ThisPython(AsyncKernelManager):
            # A user's own "python3" kernel may belong to another environment.
            kernel_spec = KernelSpec(
                argv=[sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
            )

        self._client = NotebookClient(
            new_notebook(),
            kernel_manager_class=ThisPython,
            allow_errors=True,
            shutdown_kernel="immediate",
            startup_timeout=300,
        )
        self.callback(setattr, self, "_client", None)
        # As under Quarto's own engine. Plotly would otherwise draw for JupyterLab alone.
        environment = {"PLOTLY_RENDERER": "notebook_connected", **os.environ}
        environment["SHARK_CALC_BOOK"] = str(self._root)
        self.enter_context(
            self._client.setup_kernel(cwd=self._root, env=environment, stderr=subprocess.DEVNULL)
        )

    def new_chapter(self, defaults: Mapping[str, Any]) -> None:
        """Forget the last chapter's names. Libraries stay loaded, which saves seconds."""
        if self._client is None:
            self._start()
        size = [defaults.get("fig-width"), defaults.get("fig-height")]
        self.run(CodeCell(_NEW_CHAPTER.format(size=size), {}, "Starting Python"), {})
        self._reads = {}

    def take_reads(self) -> Reads:
        """What the chapter has read since this was last asked."""
        reads, self._reads = self._reads, {}
        return reads

    def _evaluate(self, piece: Line | CodeCell, code: str) -> dict[str, str]:
        """The value of an inline expression. What it or a cell has read comes in the same reply."""
        expressions = {"value": code} if isinstance(piece, Line) else {}
        expressions["reads"] = f"{_RECORDER}.new_reads({code!r})"
        request = self._client.kc.execute("", user_expressions=expressions)
        results = self._client.wait_for_reply(request)["content"]["user_expressions"]
        for result in results.values():
            if result["status"] != "ok":
                raise _failure(piece, code, result)
        self._reads |= json.loads(ast.literal_eval(results["reads"]["data"]["text/plain"]))
        return results.get("value", {}).get("data", {})

    def value(self, line: Line, code: str) -> str:
        """The Markdown of an inline expression."""
        with _explaining_crash(line):
            return inline_text(self._evaluate(line, code))

    def run(self, cell: CodeCell, options: Mapping[str, Any]) -> list[Output]:
        """A cell's outputs. `options` say whether it may fail, and whether warnings count."""
        from nbformat.v4 import new_code_cell

        client = self._client
        with _explaining_crash(cell):
            client.nb.cells = [new_code_cell(cell.code)]
            outputs = client.execute_cell(client.nb.cells[0], 0, store_history=False).outputs
            for output in outputs:
                if output["output_type"] == "error" and not options.get("error"):
                    raise _failure(cell, cell.code, output)
            self._evaluate(cell, cell.code)
        return lasting_outputs(outputs, warnings=bool(options.get("warning")))
