#!/usr/bin/env python3
"""Runs the comparisons behind docs/results.md and prints its tables as Markdown.

Each finished run is kept in the results folder, so the script can be stopped and started again.
"""

import argparse
import json
import math
import statistics
import subprocess
from pathlib import Path
from typing import Any

Result = dict[str, Any]

ROOT = Path(__file__).resolve().parent.parent
RULES = ["common-cycle", "fixed-cycle", "preemptive-cycle", "textbook-base-stock", "base-stock",
         "can-order"]
PAPER_PLANTS = ["three-00", "sequence-five", "fixed-pitch-1", "basic-period", "joint-runs"]
STUDENT_31 = 2.04  # compare scores on 32 replications


class Runner:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def run(self, command: str, plant: str, *options: str) -> Result:
        kept = self.folder / ("_".join([command, plant, *options]) + ".json")
        if not kept.exists():
            path = ROOT / "experiments" / "plants" / f"{plant}.toml"
            output = subprocess.run([str(self.program), command, str(path), "--json", *options],
                                    check=True, stdout=subprocess.PIPE).stdout
            partial = kept.with_suffix(".partial")
            partial.write_bytes(output)
            partial.replace(kept)
        result: Result = json.loads(kept.read_bytes())
        return result


def family(prefix: str, count: int) -> list[str]:
    return [f"{prefix}-{i:02}" for i in range(count)]


def by_name(comparison: Result) -> dict[str, Result]:
    return {policy["name"]: policy for policy in comparison["policies"]}


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def percent(estimate: tuple[float, float]) -> str:
    return f"{100 * estimate[0]:.2f} ± {100 * estimate[1]:.2f}"


def mean_of(estimates: list[tuple[float, float]]) -> tuple[float, float]:
    """The plants share a seed, so their errors are added as if they were fully correlated."""
    return statistics.mean(e[0] for e in estimates), statistics.mean(e[1] for e in estimates)


def gap(comparison: Result, name: str) -> tuple[float, float]:
    policy = by_name(comparison)[name]
    return policy["gap"], policy["half_width"] / comparison["reference"]["lower"]


def above(policy: Result, base: Result) -> tuple[float, float]:
    differences = [(a - b) / base["cost"]
                   for a, b in zip(policy["replication_costs"], base["replication_costs"])]
    error = statistics.stdev(differences) / math.sqrt(len(differences))
    return statistics.mean(differences), STUDENT_31 * error


def three_products(runner: Runner) -> None:
    plants = family("three", 12)
    normal = [runner.run("compare", plant) for plant in plants]
    names = ["adaptive", "learned"]
    rows = []
    for plant, result in zip(plants, normal):
        optimum = result["reference"]["lower"]
        rows.append([plant, f"{optimum:.2f}", percent(min(gap(result, rule) for rule in RULES)),
                     *(percent(gap(result, name)) for name in names),
                     f"{100 * runner.run('bound', plant)['lower'] / optimum:.1f}"])
    rows.append(["mean", "", percent(mean_of([min(gap(r, n) for n in RULES) for r in normal])),
                 *(percent(mean_of([gap(r, name) for r in normal])) for name in names),
                 f"{statistics.mean(float(row[-1]) for row in rows):.1f}"])
    print_table(["plant", "optimum", "best rule", *names, "bound, % of optimum"], rows)

    # At three products the avi policies train alike at both efforts.
    options = ["--effort=paper", "--evaluations=900"]
    others = [[runner.run("compare", plant, option, "--policies=" + ",".join(RULES))
               for plant in plants] for option in options]
    print_table(["policy", "`--effort=normal`", *(f"`{option}`" for option in options)],
                [[name, *(percent(mean_of([gap(result, name) for result in results]))
                          if name in RULES or results is normal else ""
                          for results in [normal, *others])]
                 for name in RULES + ["avi-separable", "avi-pairwise"]])


def larger_plants(runner: Runner, prefix: str) -> None:
    names = ["adaptive", "learned", "avi-pairwise"]
    rows = []
    estimates = []
    for plant in family(prefix, 6):
        result = runner.run("compare", plant, "--policies=" + ",".join(RULES + names))
        policies = by_name(result)
        best = min((policies[rule] for rule in RULES), key=lambda policy: float(policy["cost"]))
        estimates.append([above(policies[name], best) for name in names])
        rows.append([plant, best["name"], f"{best['cost']:.2f}", *map(percent, estimates[-1]),
                     f"{100 * result['policies'][0]['gap']:.0f}"])
    rows.append(["mean", "", "", *(percent(mean_of(list(e))) for e in zip(*estimates)), ""])
    print_table(["plant", "best rule", "its cost", *names, "best above the bound"], rows)


def every_rule_on_every_plant(runner: Runner) -> None:
    results = [by_name(runner.run("compare", plant)) for plant in PAPER_PLANTS]

    def cell(policy: Result | None) -> str:
        if policy is None:
            return ""
        mark = "" if policy.get("meets_targets", True) else " †"
        return f"{policy['cost']:.2f} ± {policy['half_width']:.2f}{mark}"

    names = list(dict.fromkeys(name for result in results for name in result))
    print_table(["policy", *PAPER_PLANTS],
                [[name, *(cell(result.get(name)) for result in results)] for name in names])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "selsp")
    parser.add_argument("--results", type=Path, default=ROOT / "build" / "quality")
    arguments = parser.parse_args()
    runner = Runner(arguments.program, arguments.results)
    three_products(runner)
    larger_plants(runner, "five")
    larger_plants(runner, "ten")
    every_rule_on_every_plant(runner)


if __name__ == "__main__":
    main()
