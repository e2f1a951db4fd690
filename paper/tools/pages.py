"""The generated parts of the README and the manual.

A page shows a table or a passage by these two lines, and all between them is replaced:

    <!-- generated: NAME -->
    <!-- end -->
"""

import re
import textwrap
from pathlib import Path

from output import Cells, Output, Table
from passages import PASSAGES
from sources import ROOT

_MARKED = re.compile(r"<!-- generated: (\S+) -->\n.*?<!-- end -->", re.DOTALL)
_LINE_LENGTH = 120


def _row(cells: Cells) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _markdown(table: Table) -> str:
    right_columns = len(table.header) - table.text_columns
    return "\n".join([_row(table.header),
                      "|" + "---|" * table.text_columns + "--:|" * right_columns,
                      *(_row(row) for block in table.blocks for row in block)])


def _passage(name: str, out: Output) -> str:
    return "\n".join(
        textwrap.fill(item.format_map(out.figures), _LINE_LENGTH, break_on_hyphens=False,
                      subsequent_indent="  " if item.startswith("- ") else "")
        for item in PASSAGES[name])


def stale(out: Output) -> dict[Path, str]:
    """The pages that are out of date, each with its new text."""
    def renewed(marked: re.Match[str]) -> str:
        name = marked[1]
        text = _passage(name, out) if name in PASSAGES else _markdown(out.tables[name])
        return f"<!-- generated: {name} -->\n\n{text}\n\n<!-- end -->"

    old = {path: path.read_text(encoding="utf-8")
           for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
    new = {path: _MARKED.sub(renewed, text) for path, text in old.items()}
    return {path: text for path, text in new.items() if text != old[path]}


def rewrite(out: Output) -> None:
    for path, text in stale(out).items():
        temporary = path.with_suffix(".new")
        temporary.write_text(text, encoding="utf-8")
        temporary.replace(path)
