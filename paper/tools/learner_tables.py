"""The new policies and value iteration against the best rule, on the bundled Markov plants."""

import math
import statistics

from estimates import Estimate, over_fixed_plants
from formatting import number, percent
from output import Output
from rankings import BEST_RULE, NEW_POLICIES, Ranking, rankings
from sources import RESULTS, Row, Study, distinct, read_csv, where


def _size_cell(plants: list[Ranking], method: str) -> str:
    """Three products are measured against the optimum, and more against the best rule."""
    if not all(method in plant for plant in plants):
        return ""
    if plants[0].products == 3:
        return over_fixed_plants([plant.gap(method) for plant in plants]).percent(2)
    return over_fixed_plants([plant.above(method, BEST_RULE) for plant in plants]).signed_percent()


def reference_plants(out: Output) -> None:
    study = Study("reference-plants")
    sizes = {size: rankings(where(study.rows, products=size)) for size in ["3", "5", "10"]}
    methods = [name for name in distinct(study.rows, "method") if name != "optimal"]
    rows = {name: [name, *(_size_cell(plants, name) for plants in sizes.values())]
            for name in [*methods, BEST_RULE]}
    rows[BEST_RULE][2:] = ["0", "0"]
    out.table("reference-plants",
              ["policy", "three-*: above the optimum", "five-*: above the best rule",
               "ten-*: above the best rule"],
              [[row for name, row in rows.items() if name not in NEW_POLICIES],
               [rows[name] for name in NEW_POLICIES]])
    for name in [*NEW_POLICIES, BEST_RULE]:
        out.figures[f"three-{name}"] = percent(
            statistics.mean(plant.gap(name).mean for plant in sizes["3"]))
        for size, word in [("5", "five"), ("10", "ten")]:
            out.figures[f"{word}-{name}"] = percent(
                -statistics.mean(plant.above(name, BEST_RULE).mean for plant in sizes[size]))


def many_products(out: Output) -> None:
    rows = [[plant.plant, number(plant.best()["load"], 2), plant.above_cell("adaptive", BEST_RULE),
             plant.above_cell("learned", BEST_RULE), plant.above_cell("learned", "adaptive"),
             percent(plant.best()["gap"])] for plant in rankings(Study("many-products").rows)]
    out.table("many-products", ["plant", "load", "adaptive", "learned", "learned above adaptive",
                                "gap of the best"], [rows])


def seeds(out: Output) -> None:
    rows = Study("training-seeds").rows
    out.table("seeds", ["plant", "policy", *(f"seed {seed}" for seed in distinct(rows, "seed"))], [
        [[plant if name == NEW_POLICIES[0] else "", name,
          *(run.above_cell(name, "can-order") for run in rankings(where(rows, plant=plant)))]
         for name in NEW_POLICIES] for plant in distinct(rows, "plant")], 2)


def _above_can_order(row: Row) -> Estimate:
    return Estimate(float(row["per_cent_above_can_order"]) / 100, float(row["half_width"]) / 100)


def basis(out: Output) -> None:
    """From `make bench SECTIONS=basis`."""
    rows = read_csv(RESULTS / "basis.csv")
    steps = {"avi-separable": ["value iteration", "single stocks"],
             "avi-pairwise": ["value iteration", "pairs"],
             "td-paper-separable": ["actor and critic", "single stocks"],
             "td-paper-pairwise": ["actor and critic", "pairs"],
             "td-pairwise": ["actor and critic", "pairs, refined"]}
    table = []
    for name, words in steps.items():
        costs = [_above_can_order(row) for row in where(rows, method=name)]
        mean = over_fixed_plants(costs)
        wins = sum(cost.mean + cost.half_width < 0 for cost in costs)
        table.append([*words, mean.signed_percent(), f"{wins} of {len(costs)}"])
        out.figures[f"basis-{name}"] = percent(abs(mean.mean))
    out.table("basis", ["training", "basis", "above can-order", "plants where it is cheaper"],
              [table], 2)


def _point_cell(curve: list[Row], seconds: float) -> str:
    row = min(curve, key=lambda point: abs(math.log(float(point["seconds"]) / seconds)))
    return _above_can_order(row).signed_percent()


def equal_time(out: Output) -> None:
    """From `make bench SECTIONS=curves`, which aims at each of these times."""
    rows = read_csv(RESULTS / "equal-time.csv")
    shown_seconds = [2, 8, 32, 128]
    blocks = []
    for plant in distinct(rows, "plant"):
        curves = {name: where(rows, plant=plant, method=name) for name in distinct(rows, "method")}
        out.plots[f"curves-{plant}"] = {
            name: [(float(row["seconds"]), float(row["per_cent_above_can_order"])) for row in curve]
            for name, curve in curves.items()}
        blocks.append([
            [plant, name, *(_point_cell(curve, seconds) for seconds in shown_seconds)]
            for name, curve in curves.items()])
    out.table("equal-time", ["plant", "policy", *(f"{seconds} s" for seconds in shown_seconds)],
              blocks, 2)
