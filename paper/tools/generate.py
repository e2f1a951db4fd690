"""Writes every table, plot and quoted figure of the report into a folder."""

import sys
from pathlib import Path

import markov_tables
import other_tables
from latex import Output


def main() -> None:
    out = Output(Path(sys.argv[1]))
    for part in [markov_tables.table_9, markov_tables.true_gaps, markov_tables.main_design,
                 other_tables.sequence_dependent, other_tables.sequence_costs,
                 other_tables.fixed_pitch, other_tables.basic_period, other_tables.joint_runs,
                 other_tables.every_rule]:
        part(out)
    out.finish()


if __name__ == "__main__":
    main()
