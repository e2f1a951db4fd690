"""Tables, plots and single figures as LaTeX."""

from pathlib import Path

from output import Output, Plot, Table

_SPECIAL = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
            "<": r"\textless{}", ">": r"\textgreater{}", "±": r"$\pm$", "−": "$-$",
            "†": r"\dag{}", "‡": r"\ddag{}",
            **{letter: "\\" + letter for letter in "&%$#_{}"}}


def _escaped(text: str) -> str:
    return "".join(_SPECIAL.get(letter, letter) for letter in text)


def _tabular(table: Table) -> str:
    columns = "l" * table.text_columns + "r" * (len(table.header) - table.text_columns)
    blocks = ["".join(" & ".join(map(_escaped, row)) + " \\\\\n" for row in block)
              for block in [[table.header], *table.blocks]]
    return (f"\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\\toprule\n" + "\\midrule\n".join(blocks)
            + "\\bottomrule\\end{tabular}\n")


def curves(plot: Plot) -> str:
    """The contents of a pgfplots axis."""
    return "".join(
        f"\\addplot coordinates {{{' '.join(f'({x:.4g},{y:.4g})' for x, y in points)}}};"
        f"\\addlegendentry{{{_escaped(title)}}}\n" for title, points in plot.items())


def write(out: Output, folder: Path) -> None:
    files = {name: _tabular(table) for name, table in out.tables.items()}
    files |= {name: curves(plot) for name, plot in out.plots.items()}
    files["figures"] = "".join(f"\\setfig{{{name}}}{{{_escaped(text)}}}\n"
                               for name, text in out.figures.items())
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / f"{name}.tex").write_text(text, encoding="utf-8")
