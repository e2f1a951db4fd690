"""Turns the committed results into the tables, plots and figures of the report and the manual."""

import argparse
import sys
from pathlib import Path

import design_tables
import gap_tables
import latex
import learner_tables
import line_tables
import other_tables
import pages
import picture
import time_tables
from output import Output

PARTS = [
    gap_tables.table_9, gap_tables.procedures, gap_tables.true_gaps, gap_tables.bound_tightness,
    design_tables.main_design, design_tables.avi_settings,
    learner_tables.reference_plants, learner_tables.many_products, learner_tables.basis,
    learner_tables.equal_time, learner_tables.seeds,
    line_tables.lines, line_tables.lot_sizing, time_tables.times,
    other_tables.sequence_dependent, other_tables.sequence_costs, other_tables.fixed_pitch,
    other_tables.basic_period, other_tables.joint_runs, other_tables.every_rule,
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the report's LaTeX files go")
    parser.add_argument("--check", action="store_true",
                        help="fail if a page is out of date, instead of rewriting it")
    arguments = parser.parse_args()

    out = Output()
    for part in PARTS:
        part(out)
    latex.write(out, arguments.folder)
    (arguments.folder / "picture.stamp").write_text(picture.stamp(out), encoding="utf-8")
    if not arguments.check:
        pages.rewrite(out)
    elif stale := [*pages.stale(out), *([picture.PICTURE] if picture.is_stale(out) else [])]:
        sys.exit(f"Out of date: {', '.join(path.name for path in stale)}. Run `make paper`.")


if __name__ == "__main__":
    main()
