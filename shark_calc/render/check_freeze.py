"""`python -m shark_calc.render.check_freeze [DIR]`: is `_freeze/` current? It runs no analysis."""

import sys
from collections.abc import Sequence
from pathlib import Path

from shark_calc.errors import SharkCalcError
from shark_calc.render.book import read_book
from shark_calc.render.freeze import Freeze

_MOST_MEGABYTES = 15


def main(arguments: Sequence[str]) -> int:
    try:
        book = read_book(Path(*arguments))
    except SharkCalcError as error:
        print(error, file=sys.stderr)
        return error.exit_status
    if stale := [chapter.name for chapter in Freeze(book).stale()]:
        remedy = "Run `shark-calc render` and commit _freeze/."
        print(f"_freeze/ is out of date for {', '.join(stale)}.\n{remedy}", file=sys.stderr)
        return 1
    megabytes = sum(p.stat().st_size for p in book.root.glob("_freeze/**/*") if p.is_file()) / 1e6
    if megabytes > _MOST_MEGABYTES:
        remedy = "Lighten the largest files of _freeze/exhibits/."
        print(f"_freeze/ is {megabytes:.1f} MB, over {_MOST_MEGABYTES}. {remedy}", file=sys.stderr)
        return 1
    print(f"_freeze/ is current ({megabytes:.1f} MB).")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
