"""Tables, plots and single figures as LaTeX."""

from collections.abc import Iterable, Sequence
from pathlib import Path

_SPECIAL = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
            "<": r"\textless{}", ">": r"\textgreater{}", "±": r"$\pm$", "−": "$-$",
            "†": r"\dag{}", **{letter: "\\" + letter for letter in "&%$#_{}"}}


def escaped(text: str) -> str:
    return "".join(_SPECIAL.get(letter, letter) for letter in text)


def number(value: float | str, decimals: int = 0, times: float = 1) -> str:
    text = f"{float(value) * times:,.{decimals}f}"
    return text.replace("-", "−" if text.strip("-0.") else "")


def percent(value: float | str, decimals: int = 1) -> str:
    return number(value, decimals, 100)


class Output:
    """Every argument is plain text, and is escaped here."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.figures: dict[str, str] = {}
        folder.mkdir(parents=True, exist_ok=True)

    def _write(self, name: str, lines: Iterable[str]) -> None:
        (self.folder / f"{name}.tex").write_text("\n".join(lines) + "\n", encoding="utf-8")

    def table(self, name: str, header: Sequence[str], blocks: Sequence[Sequence[Sequence[str]]],
              text_columns: int = 1) -> None:
        """A rule is drawn between the blocks of rows."""
        columns = "l" * text_columns + "r" * (len(header) - text_columns)
        parts = ["\n".join(" & ".join(map(escaped, row)) + r" \\" for row in block)
                 for block in [[header], *blocks]]
        self._write(name, [rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}\toprule",
                           "\n\\midrule\n".join(parts), r"\bottomrule\end{tabular}"])

    def plots(self, name: str, series: dict[str, list[tuple[float, float]]]) -> None:
        """The contents of a pgfplots axis."""
        self._write(name, [
            rf"\addplot coordinates {{{' '.join(f'({x:.4g},{y:.4g})' for x, y in points)}}};"
            rf"\addlegendentry{{{escaped(title)}}}" for title, points in series.items()])

    def finish(self) -> None:
        self._write("figures", [rf"\setfig{{{key}}}{{{escaped(text)}}}"
                                for key, text in self.figures.items()])
