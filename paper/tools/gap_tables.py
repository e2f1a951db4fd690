"""Gaps on the plants that can be solved exactly, and the lower bound beside their optima."""

import statistics

from estimates import Estimate, over_sample, ratio_of_means
from formatting import number, percent
from output import Output
from rankings import (BEST_RULE, NEW_POLICIES, RULES, TWO_PROCEDURES, VALUE_ITERATION, Ranking,
                      cost, rankings)
from sources import Row, Study, distinct, label, one, published, where

# A value function whose policy costs this much more than the optimum is caught in a trap.
TRAPPED_GAP = 0.5


def _gaps(plants: list[Ranking], method: str) -> list[float]:
    return [plant.gap(method).mean for plant in plants]


def _above_optimum(plants: list[Ranking], method: str) -> Estimate:
    """The paper's measure, in which a dear plant counts for more than in the mean gap."""
    return ratio_of_means([cost(plant[method]) for plant in plants],
                          [cost(plant["optimal"]) for plant in plants])


def _published_above_optimum(row: Row, method: str) -> str:
    return percent(float(row[method]) / float(row["optimal"]) - 1) if method in row else ""


def _by_category(out: Output, study: Study) -> None:
    means = study.table("means")
    methods = [*RULES, *VALUE_ITERATION, *NEW_POLICIES]
    blocks = []
    for theirs in published("table-9"):
        keys = {key: theirs[key] for key in ["load", "setup_to_unit_time"]}
        ours = {row["method"]: float(row["mean"]) for row in where(means, **keys)}
        blocks.append([
            [*keys.values(), "here",
             *(percent(ours[name] / ours["optimal"] - 1) for name in methods)],
            ["", "", "published", *(_published_above_optimum(theirs, name) for name in methods)]])
    out.table("table-9", ["load", "setups", "", *map(label, methods)], blocks, 3)


def table_9(out: Output) -> None:
    study = Study("table-9")
    _by_category(out, study)
    plants = rankings(study.rows)
    theirs = one(published("table-9"), load="all")
    others = [name for name in distinct(study.rows, "method")
              if name not in ["optimal", *RULES, *VALUE_ITERATION, *NEW_POLICIES]]
    blocks = []
    for methods in [[*RULES, BEST_RULE], VALUE_ITERATION, others, NEW_POLICIES]:
        rows = []
        for name in methods:
            gaps = _gaps(plants, name)
            rows.append([name, _above_optimum(plants, name).percent(),
                         _published_above_optimum(theirs, name), over_sample(gaps).percent(),
                         percent(statistics.median(gaps)), percent(max(gaps))])
            out.figures |= {f"nine-{name}": percent(_above_optimum(plants, name).mean),
                            f"nine-published-{name}": rows[-1][2],
                            f"nine-gap-{name}": percent(statistics.mean(gaps))}
        blocks.append(rows)
    out.table("table-9-gaps", ["policy", "mean cost above the optimum", "published", "mean gap",
                               "median", "highest"], blocks)
    out.figures["nine-plants"] = str(len(plants))
    out.plots["gap-distribution"] = {
        name: [(100 * gap, 100 * rank / len(plants))
               for rank, gap in enumerate(sorted(_gaps(plants, name)), 1)]
        for name in [BEST_RULE, "avi-pairwise", *NEW_POLICIES]}


def procedures(out: Output) -> None:
    """The plants of table 9, by the paper's procedure to the letter and by the default one."""
    theirs = one(published("table-9"), load="all")
    studies = {"as published": "as-published", "default": "table-9"}
    blocks = []
    for name in TWO_PROCEDURES:
        rows = []
        for procedure, study in studies.items():
            plants = rankings(Study(study).rows)
            gaps = _gaps(plants, name)
            free = [plant for plant in plants if plant.gap(name).mean <= TRAPPED_GAP]
            trapped = len(plants) - len(free)
            rows.append([name, procedure, _above_optimum(plants, name).percent(),
                         _published_above_optimum(theirs, name), percent(statistics.median(gaps)),
                         percent(max(gaps), 0), str(trapped),
                         _above_optimum(free, name).percent()])
            out.figures |= {f"{study}-{name}": percent(_above_optimum(plants, name).mean),
                            f"{study}-median-{name}": percent(statistics.median(gaps)),
                            f"{study}-trapped-{name}": str(trapped),
                            f"{study}-free-{name}": percent(_above_optimum(free, name).mean)}
        blocks.append(rows)
    out.table("procedures",
              ["policy", "procedure", "mean cost above the optimum", "published", "median gap",
               "highest", f"plants above {percent(TRAPPED_GAP, 0)} %", "mean without those"],
              blocks, 2)


def true_gaps(out: Output) -> None:
    study = Study("true-gaps")
    solved = {size: rankings(where(study.rows, products=size, reference="optimal"))
              for size in ["3", "4"]}
    states = {size: [float(plant["optimal"]["states"]) for plant in plants]
              for size, plants in solved.items()}
    tried = {size: len(distinct(where(study.rows, products=size), "plant")) for size in solved}
    sizes = [["plants solved", *(f"{len(solved[size])} of {tried[size]}" for size in solved)],
             ["median states, millions",
              *(number(statistics.median(counts), 1, 1e-6) for counts in states.values())],
             ["most states, millions",
              *(number(max(counts), 1, 1e-6) for counts in states.values())]]
    gaps = [[[name, *(over_sample(_gaps(plants, name)).percent() for plants in solved.values())]
             for name in methods]
            for methods in [[*RULES, BEST_RULE], VALUE_ITERATION, NEW_POLICIES]]
    out.table("true-gaps", ["", "three products", "four products"], [sizes, *gaps])
    for size, plants in solved.items():
        out.figures |= {f"true-{name}-{size}": percent(statistics.mean(_gaps(plants, name)))
                        for name in [BEST_RULE, *VALUE_ITERATION, *NEW_POLICIES]}
        out.figures |= {f"true-plants-{size}": str(len(plants)),
                        f"true-tried-{size}": str(tried[size])}
    out.figures |= {"true-tolerance": percent(study.spec["tolerance"]),
                    "true-states": number(max(max(counts) for counts in states.values()), 0, 1e-6)}


def _lower_ends(study: str, reference: str) -> dict[str, float]:
    return {row["plant"]: float(row["lower"])
            for row in where(Study(study).rows, reference=reference)}


def _best_costs(study: str) -> dict[str, float]:
    return {plant.plant: cost(plant.best()) for plant in rankings(Study(study).rows)}


def bound_tightness(out: Output) -> None:
    kinds = [
        ("three-*", "the optimum", "three-bounds", _lower_ends("reference-plants", "optimal")),
        ("main design, three products", "the optimum", "main-design-sample",
         _lower_ends("true-gaps", "optimal")),
        ("five-*, ten-*", "the best policy", "reference-plants", _best_costs("reference-plants")),
        ("main design, 20 and 40 products", "the best policy", "many-products",
         _best_costs("many-products")),
        ("line-*", "the best policy", "lines", _best_costs("lines")),
        ("periods-*", "the best policy", "lot-sizing", _best_costs("lot-sizing"))]
    rows = []
    for title, base, study, costs in kinds:
        shares = [lower / costs[plant] for plant, lower in _lower_ends(study, "bound").items()
                  if plant in costs]
        rows.append([title, base, str(len(shares)), percent(statistics.mean(shares)),
                     percent(min(shares)), percent(max(shares))])
        out.figures[f"bound-{study}"] = percent(statistics.mean(shares), 0)
    out.table("bound-tightness", ["plants", "against", "number", "mean", "least", "most"],
              [rows], 2)
