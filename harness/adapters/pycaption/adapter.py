"""Reads an SCC file with pycaption, and prints its cues as ccproof's screens."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pycaption import Caption, CaptionNode, SCCReader
from pycaption.exceptions import CaptionReadError


class Cell(NamedTuple):
    character: str
    italic: bool


Place = tuple[int, int]
EMPTY = Cell(" ", italic=False)


def cells(caption: Caption) -> Iterator[tuple[Place, Cell]]:
    """A cue has one origin. Its lines follow each other, indented with spaces."""
    placed = (node.position for node in caption.nodes if node.type_ == CaptionNode.TEXT)
    row, margin = next(placed, (0, 0))
    column, italic = margin, False
    for node in caption.nodes:
        if node.type_ == CaptionNode.BREAK:
            row, column = row + 1, margin
        elif node.type_ == CaptionNode.STYLE:
            italic = node.start
        else:
            for character in node.content:
                column += 1
                if not character.isspace():
                    yield (row, column), Cell(character, italic)


def rows(grid: dict[Place, Cell]) -> Iterator[dict[str, object]]:
    for number in sorted({row for row, _ in grid}):
        filled = [column for row, column in grid if row == number]
        line = [grid.get((number, it), EMPTY) for it in range(min(filled), max(filled) + 1)]
        yield {
            "row": number,
            "column": min(filled),
            "text": "".join(cell.character for cell in line),
            "spans": [
                {"start": index, "length": 1, "italic": True}
                for index, cell in enumerate(line)
                if cell.italic
            ],
        }


def main() -> None:
    text = Path(sys.argv[1]).read_text(encoding="utf-8")
    try:
        captions = SCCReader().read(text).get_captions("en-US")
    except CaptionReadError as refusal:
        # pycaption's way of saying that it has nothing to show, which is no crash.
        print(refusal, file=sys.stderr)
        return
    for moment in sorted({time for it in captions for time in (it.start, it.end)}):
        showing = (it for it in captions if it.start <= moment < it.end)
        grid = {place: cell for caption in showing for place, cell in cells(caption)}
        print(json.dumps({"seconds": moment / 1e6, "rows": list(rows(grid))}))


if __name__ == "__main__":
    main()
