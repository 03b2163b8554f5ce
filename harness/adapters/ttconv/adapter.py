"""Reads an SCC file with ttconv, and prints what its document shows as ccproof's screens."""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ttconv.isd import ISD
from ttconv.model import Br, ContentElement, P, Text
from ttconv.scc.reader import to_model
from ttconv.style_properties import ColorType, FontStyleType, StyleProperties


@dataclass
class Row:
    text: str = ""
    spans: list[dict[str, object]] = field(default_factory=list)


def rgb(color: ColorType) -> str:
    return "#" + bytes(color.components[:3]).hex()


def attributes(span: ContentElement) -> dict[str, object]:
    background = span.get_style(StyleProperties.BackgroundColor)
    opacities = {0: "transparent", 255: "solid"}
    return {
        "fg": rgb(span.get_style(StyleProperties.Color)),
        "bg": rgb(background),
        "bg_opacity": opacities.get(background.components[3], "translucent"),
        "italic": span.get_style(StyleProperties.FontStyle) is FontStyleType.italic,
        "underline": bool(span.get_style(StyleProperties.TextDecoration).underline),
    }


def rows(region: ContentElement) -> Iterator[Row]:
    row = Row()
    for element in region.dfs_iterator():
        if isinstance(element, P | Br):
            yield row
            row = Row()
        elif isinstance(element, Text) and (text := element.get_text()):
            place = {"start": len(row.text), "length": len(text)}
            row.spans.append({**place, **attributes(element.parent())})
            row.text += text
    yield row


def main() -> None:
    document = to_model(Path(sys.argv[1]).read_text(encoding="utf-8"))
    for moment, isd in ISD.generate_isd_sequence(document, is_multithreaded=False):
        regions = sorted(
            isd.iter_regions(), key=lambda it: it.get_style(StyleProperties.Origin).y.value
        )
        shown = [asdict(row) for region in regions for row in rows(region) if row.text.strip()]
        print(json.dumps({"seconds": float(moment), "rows": shown}))


if __name__ == "__main__":
    main()
