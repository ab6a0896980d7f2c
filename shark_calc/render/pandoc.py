"""The Pandoc that is installed with the package."""

import re
import subprocess
from importlib.metadata import distribution
from pathlib import Path

from shark_calc.render.errors import RenderError, SourceError

# Without example lists, `(@fig-x)` is a reference even at the start of a line.
_READER = "markdown-example_lists-raw_tex"


def pandoc(root: Path, markdown: str, *arguments: str | Path, front_matter: bool = False) -> bytes:
    """Convert Markdown. Unless `--quiet`, a warning (as of unreadable mathematics) is an error."""
    program = distribution("pypandoc-binary").locate_file("pypandoc/files/pandoc")
    reader = _READER if front_matter else f"{_READER}-yaml_metadata_block"
    options = [f"--from={reader}", "--wrap=none", "--output=-"]
    # A larger allocation area halves the time that Pandoc spends collecting garbage.
    command = [str(program), "+RTS", "-A64m", "-RTS", *options, *map(str, arguments)]
    done = subprocess.run(command, input=markdown.encode(), capture_output=True, cwd=root)
    message = done.stderr.decode(errors="replace").partition("stack traceback")[0].strip()
    if ours := re.search(r"house: (.*)", message):
        raise SourceError(ours[1])
    if "[WARNING]" in message:
        raise SourceError(f"Pandoc cannot set part of the book.\n{message}")
    if done.returncode:
        raise RenderError(f"Pandoc failed.\n{message}")
    return done.stdout
