"""Plants from outside the five papers: made-up lines, and the lot-sizing benchmark."""

import statistics

from estimates import Estimate, over_fixed_plants
from formatting import number, percent
from output import Output
from rankings import BEST_RULE, NEW_POLICIES, Ranking, cost, rankings
from sources import PLANTS, Study, read_csv

LINE_METHODS = ["fixed-cycle", "preemptive-cycle", "basic-period", *NEW_POLICIES]


def lines(out: Output) -> None:
    plants = rankings(Study("lines").rows)
    rows = [[plant.plant, str(plant.products),
             *(plant.above_cell(name, "can-order") for name in LINE_METHODS),
             percent(plant.best()["gap"])] for plant in plants]
    # The learners need priced shortages.
    priced = [plant for plant in plants if "learned" in plant]
    means = {name: over_fixed_plants([plant.above(name, "can-order") for plant in priced])
             for name in LINE_METHODS}
    out.table("lines", ["plant", "products", *LINE_METHODS, "gap of the best"],
              [rows, [["mean, priced", "", *(mean.signed_percent() for mean in means.values()),
                       percent(statistics.mean(float(plant.best()["gap"]) for plant in priced))]]])
    gaps = [float(plant.best()["gap"]) for plant in plants]
    out.figures |= {f"lines-{name}": percent(-mean.mean) for name, mean in means.items()}
    out.figures |= {"lines-plants": str(len(plants)), "lines-priced": str(len(priced)),
                    "lines-gaps": f"{percent(min(gaps), 0)} to {percent(max(gaps), 0)}"}


def _per_product(plant: Ranking, method: str) -> Estimate:
    row = plant[method]
    return Estimate(cost(row) / plant.products, float(row["half_width"]) / plant.products)


def _against_published(out: Output, plants: list[Ranking], theirs: dict[str, list[float]]) -> None:
    rows, savings = [], []
    for plant in plants:
        heuristic, record = theirs[plant.plant]
        best = _per_product(plant, plant.best()["method"])
        savings.append(Estimate(1 - best.mean / record, best.half_width / record))
        rows.append([plant.plant.removeprefix("periods-"), number(heuristic, 2), number(record, 2),
                     *(("† " if plant.fell_back(name) else "")
                       + number(_per_product(plant, name).mean, 2) for name in NEW_POLICIES),
                     savings[-1].percent(2), percent(plant.best()["gap"])])
    out.table("lot-sizing", ["plant", "their heuristic", "DCL", *NEW_POLICIES,
                             "best below DCL, %", "its gap, %"], [rows])
    means = [saving.mean for saving in savings]
    gaps = [float(plant.best()["gap"]) for plant in plants]
    out.figures |= {
        "lots-plants": str(len(plants)),
        "lots-wins": str(sum(saving.mean > saving.half_width for saving in savings)),
        "lots-saving": percent(statistics.mean(means)),
        "lots-savings": f"{percent(min(means))} to {percent(max(means))}",
        "lots-gaps": f"{percent(min(gaps))} to {percent(max(gaps))}"}


def lot_sizing(out: Output) -> None:
    plants = rankings(Study("lot-sizing").rows)
    theirs = {row["plant"]: [float(row["published_heuristic"]), float(row["published_dcl"])]
              for row in read_csv(PLANTS / "periods-costs.csv")}
    _against_published(out, [plant for plant in plants if plant.plant in theirs], theirs)
    out.table("lot-sizing-large", ["plant", BEST_RULE, *NEW_POLICIES, "gap of the best"], [[
        [plant.plant.removeprefix("periods-"), _per_product(plant, BEST_RULE).text(2),
         *(plant.above_cell(name, BEST_RULE) for name in NEW_POLICIES),
         percent(plant.best()["gap"])] for plant in plants if plant.plant not in theirs]])
