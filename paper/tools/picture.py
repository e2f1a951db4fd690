"""The README's picture takes LaTeX to draw, so it carries a hash of what it was drawn from."""

import hashlib

import latex
from output import Output
from sources import ROOT

PICTURE = ROOT / "docs" / "gaps.svg"


def stamp(out: Output) -> str:
    """The last line of the picture's file."""
    sources = latex.curves(out.plots["gap-distribution"]) + "".join(
        (ROOT / "paper" / name).read_text(encoding="utf-8")
        for name in ["picture.tex", "plots.tex"])
    return f"<!-- drawn from {hashlib.sha256(sources.encode()).hexdigest()[:16]} -->\n"


def is_stale(out: Output) -> bool:
    return not PICTURE.read_text(encoding="utf-8").endswith(stamp(out))
