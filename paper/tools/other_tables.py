"""The studies of the other four papers' plants."""

import statistics

from estimates import Estimate
from formatting import number, percent
from output import Output
from rankings import Ranking, cost, rankings
from sources import Row, Study, distinct, label, one, published, quoted, where

# Studies give costs per day, and each paper per year of its own.
SEQUENCE_DAYS = 250
BOMBERGER_DAYS = 240
PITCH_MINUTES = 480
RIVALS = ["first-in-sequence", "lowest-cover"]


def _lowest_service(row: Row) -> str:
    return Estimate(float(row["lowest_service"]), float(row["lowest_service_half_width"])).percent()


def _sequence_cells(out: Output, study: Study) -> None:
    means = study.table("means")
    halves: dict[str, list[list[str]]] = {}
    deviations: dict[str, list[float]] = {}
    for theirs in published("sequence-dependent"):
        keys = {key: theirs[key] for key in ["products", "demand_cv", "load"]}
        cells = []
        for name in RIVALS:
            cost = SEQUENCE_DAYS * float(one(means, method=name, **keys)["mean"])
            cells.append(f"{number(cost, 1, 1e-3)} ({number(theirs[name], 1, 1e-3)})")
            deviations.setdefault(theirs["demand_cv"], []).append(cost / float(theirs[name]) - 1)
        halves.setdefault(theirs["products"], []).append([*list(keys.values())[1:], *cells])
    out.table("sequence-cells",
              ["variation", "load",
               *(f"{label(name)}, N = {n}" for n in halves for name in RIVALS)],
              [[five + ten[2:] for five, ten in zip(*halves.values())]], 2)
    for name, values in zip(["low", "middle", "high"], deviations.values()):
        out.figures[f"sequence-{name}"] = f"{percent(min(values))} to {percent(max(values))}"


def sequence_dependent(out: Output) -> None:
    study = Study("sequence-dependent")
    _sequence_cells(out, study)
    levels, anova = study.table("levels"), study.table("anova")
    blocks = []
    for factor in published("sequence-anova"):
        name = factor["factor"]
        block = [["", label(theirs["level"]),
                  *(number(one(levels, figure=figure, factor=name, level=theirs["level"])["mean"],
                           0, times)
                    for figure, times in [("mean_order_up_to", 1), ("cost", SEQUENCE_DAYS)]),
                  number(theirs["cost"]), "", ""]
                 for theirs in where(published("sequence-levels"), factor=name)]
        block[0][0] = name.replace("_", " ")
        block[0][-2:] = [number(one(anova, factor=name)["f"]), number(factor["f"])]
        blocks.append(block)
    out.table("sequence-levels",
              ["factor", "level", "mean S", "cost", "published", "F", "published"], blocks, 2)
    tests = study.table("rivals")
    wins = [row for row in tests if float(row["difference"]) < 0]
    out.figures.update({
        "lds-tests": str(len(tests)), "lds-wins": str(len(wins)),
        "lds-significant": str(sum(float(row["p"]) < 0.05 for row in wins)),
        "lds-saving": percent(-statistics.mean(float(row["relative"]) for row in tests)),
        "lds-published-wins": number(quoted("lds-wins")),
        "lds-published-significant": number(quoted("lds-significant")),
        "lds-published-saving": percent(-quoted("lds-difference"))})


def sequence_costs(out: Output) -> None:
    study = Study("sequence-costs")
    rows = []
    for theirs in published("sequence-costs"):
        keys = {key: theirs[key] for key in ["setup_cost", "holding_cost"]}
        ours = one(study.table("rivals"), plant=where(study.rows, **keys)[0]["plant"])
        rows.append([*keys.values(), number(ours["first_mean"], 0, SEQUENCE_DAYS),
                     number(theirs["first-in-sequence"]), percent(ours["relative"]),
                     percent(theirs["relative"]), number(ours["t"], 1)])
    out.table("sequence-costs", ["setup cost", "holding cost", "FIS", "published", "LDS, %",
                                 "published", "t"], [rows], 2)


def fixed_pitch(out: Output) -> None:
    rows = []
    for theirs in published("fixed-pitch"):
        ours = one(Study("fixed-pitch").rows, plant=theirs["plant"])
        rows.append([theirs["plant"][-1], number(ours["pitch"], 0, PITCH_MINUTES),
                     number(theirs["pitch_minutes"]), number(ours["total_cover"]),
                     number(theirs["total_cover"]), _lowest_service(ours),
                     percent(theirs["lowest_service"], 0)])
    out.table("fixed-pitch", ["instance", "pitch", "published", "total cover", "published",
                              "lowest service, %", "published"], [rows])


def basic_period(out: Output) -> None:
    rows = []
    for theirs in published("bomberger"):
        ours = one(Study("bomberger").rows, plant=theirs["plant"])
        rows.append([theirs["plant"][-1],
                     *(number(ours[key], 1, BOMBERGER_DAYS)
                       for key in ["cyclic_lower", "common_cycle_cost", "cost"]),
                     number(theirs["cost"], 1), number(ours["period"], 1), theirs["period"]])
    out.table("bomberger", ["problem", "lower bound", "common cycle", "basic period", "published",
                            "period", "published"], [rows])
    results = Study("basic-period").rows
    base = float(one(results, order_size_cv="1")["cost"])
    out.table("basic-period", ["squared variation", "estimated", "simulated", "relative, %",
                               "published", "lowest fill rate, %"],
              [[[theirs["squared_cv"], number(ours["estimated_cost"], 1), number(ours["cost"], 1),
                 percent(float(ours["cost"]) / base), percent(theirs["relative_cost"]),
                 _lowest_service(ours)]
                for theirs, ours in zip(published("basic-period"), results, strict=True)]])


def joint_runs(out: Output) -> None:
    results = Study("joint-runs").rows
    out.table("joint-runs", ["", "published", "both pairs", "no pair", "best choice"], [[
        [theirs["method"], number(theirs["cost"]),
         *(" ± ".join(number(one(results, method=theirs["method"], joint=joint)[key], 0,
                             BOMBERGER_DAYS) for key in ["cost", "half_width"])
           for joint in ["all", "none", "best"])]
        for theirs in published("joint-runs")]])


def _above_best_cell(plant: Ranking, method: str) -> str:
    if method not in plant:
        return ""
    row, best = plant[method], cost(plant.best())
    mark = "† " if plant.fell_back(method) else "‡ " if row["meets_targets"] == "0" else ""
    return mark + Estimate(cost(row) / best - 1, float(row["half_width"]) / best).percent()


def every_rule(out: Output) -> None:
    study = Study("every-rule")
    plants = rankings(study.rows)
    gaps = [percent(plant.best()["gap"]) if plant.best()["gap"] else "" for plant in plants]
    out.table("every-rule", ["", *(plant.plant for plant in plants)],
              [[[method, *(_above_best_cell(plant, method) for plant in plants)]
                for method in distinct(study.rows, "method")], [["gap of the best", *gaps]]])
