"""What the report and the manual quote, by name and as plain text."""

from collections.abc import Sequence
from dataclasses import dataclass, field

Cells = Sequence[str]
# The points of each titled curve.
Plot = dict[str, list[tuple[float, float]]]


@dataclass
class Table:
    header: Cells
    # The report draws a rule between two blocks of rows.
    blocks: Sequence[Sequence[Cells]]
    # So many columns are aligned left, and the others right.
    text_columns: int


@dataclass
class Output:
    tables: dict[str, Table] = field(default_factory=dict)
    plots: dict[str, Plot] = field(default_factory=dict)
    # Single numbers, for running text.
    figures: dict[str, str] = field(default_factory=dict)

    def table(self, name: str, header: Cells, blocks: Sequence[Sequence[Cells]],
              text_columns: int = 1) -> None:
        self.tables[name] = Table(header, blocks, text_columns)
