"""The studies of the Markov plant, beside Löhndorf and Minner 2013."""

import statistics

from latex import Output, number, percent
from sources import Row, Study, label, one, published, quoted, where

GROUPS = ["FCP", "BSP", "AVI"]
TUNED = ["fixed-cycle", "preemptive-cycle", "base-stock", "can-order"]


def _gap_cell(row: Row) -> str:
    return f"{percent(row['mean_gap'])} ± {percent(row['half_width'])}"


def _lowest_gaps(rows: list[Row], methods: list[str]) -> list[float]:
    """Plant by plant, the lowest gap among the methods."""
    gaps: dict[str, list[float]] = {}
    for row in rows:
        if row["method"] in methods:
            gaps.setdefault(row["plant"], []).append(float(row["gap"]))
    return [min(values) for values in gaps.values()]


def table_9(out: Output) -> None:
    study = Study("table-9")
    means, gaps = study.table("means"), study.table("gaps")
    methods = [row["method"] for row in gaps if row["method"] != "optimal"]
    blocks = []
    for theirs in published("table-9"):
        keys = {key: theirs[key] for key in ["load", "setup_to_unit_time"]}
        ours = {row["method"]: float(row["mean"]) for row in where(means, **keys)}
        cells = {name: percent(ours[name] / ours["optimal"] - 1) for name in methods}
        quotes = {name: percent(float(theirs[name]) / float(theirs["optimal"]) - 1)
                  for name in methods if name in theirs}
        blocks.append([[*keys.values(), "here", *cells.values()],
                       ["", "", "published", *(quotes.get(name, "") for name in methods)]])
    out.figures.update({f"nine-{name}": cell for name, cell in cells.items()})
    out.figures.update({f"nine-published-{name}": cell for name, cell in quotes.items()})
    out.table("table-9", ["load", "setups", "", *map(label, methods)], blocks, 3)
    out.table("table-9-gaps", ["", "mean", "median", "highest"],
              [[[label(row["method"]), _gap_cell(row), percent(row["median"]),
                 percent(row["highest"])] for row in gaps if row["method"] in methods]])
    out.figures.update({f"nine-gap-{row['method']}": _gap_cell(row) for row in gaps})
    out.figures.update({f"nine-median-{row['method']}": percent(row["median"]) for row in gaps})
    out.figures["nine-gap-rule"] = percent(statistics.mean(_lowest_gaps(study.rows, TUNED)))
    out.figures["nine-plants"] = gaps[0]["plants"]
    out.figures["nine-budget"] = percent(study.rows[0]["budget"], 0)
    curves = {"best tuned rule": TUNED, "AVI2": ["avi-pairwise"], "adaptive": ["adaptive"],
              "learned": ["learned"]}
    ranked = {title: sorted(_lowest_gaps(study.rows, names)) for title, names in curves.items()}
    out.plots("gap-distribution", {
        title: [(100 * gap, 100 * (i + 1) / len(values)) for i, gap in enumerate(values)]
        for title, values in ranked.items()})


def true_gaps(out: Output) -> None:
    study = Study("true-gaps")
    solved = where(study.rows, reference="optimal")
    methods = [*TUNED, "adaptive"]
    rows = []
    for products in sorted({row["products"] for row in solved}):
        own = where(solved, products=products)
        states = [float(row["states"]) for row in where(own, method="optimal")]
        rows.append([products, str(len(states)), number(statistics.median(states), 1, 1e-6),
                     number(max(states), 1, 1e-6),
                     *(percent(statistics.mean(_lowest_gaps(own, names)))
                       for names in [*([name] for name in methods), TUNED])])
        out.figures[f"true-plants-{products}"] = str(len(states))
    out.table("true-gaps", ["products", "plants", "median states", "most states",
                            *map(label, methods), "best rule"], [rows])
    out.figures["true-adaptive"] = _gap_cell(one(study.table("gaps"), reference="optimal",
                                                 method="adaptive"))
    out.figures["true-rule"] = percent(statistics.mean(_lowest_gaps(solved, TUNED)))
    out.figures["true-tolerance"] = percent(study.spec["tolerance"])
    out.figures["true-limit"] = number(study.spec["max_states"], 0, 1e-6)


def _standardised_means(out: Output, study: Study) -> None:
    means = study.table("means")
    rows = []
    for theirs in published("table-4"):
        keys = {key: theirs[key] for key in ["products", "load", "setup_to_unit_time"]}
        ours = {row["method"]: row for row in where(means, **keys)}
        methods = [name for name in theirs if name not in keys]
        rows.append([*keys.values(), ours["best"]["cases"],
                     *(f"{number(ours[name]['standardised'], 2)} ({theirs[name]})"
                       for name in methods)])
    out.table("table-4", ["N", "load", "setups", "size", *map(label, methods)],
              [rows[0:4], rows[4:8], rows[8:12], rows[12:]], 3)
    groups = where(study.table("groups"), products="all")
    out.table("table-5", ["", "mean", "deviation", "best, %"], [[
        [theirs["group"],
         *(f"{number(one(groups, group=theirs['group'])[key], digits, times)} "
           f"({number(theirs[key], digits, times)})"
           for key, digits, times in [("standardised", 2, 1), ("mean_deviation", 2, 1),
                                      ("frequency", 0, 100)])]
        for theirs in published("table-5")]])


def _models(out: Output, study: Study) -> None:
    regression = study.table("regression")
    out.table("table-3", ["", "best", *GROUPS], [[
        [theirs["factor"].replace("_", " "),
         *(f"{number(one(regression, group=group, factor=theirs['factor'])['r_squared'], 2)} "
           f"({theirs[group]})" for group in ["best", *GROUPS])]
        for theirs in published("table-3")]])
    models = [{row["predictor"]: f"{number(row['b'], 3)} ({number(row['standard_error'], 3)})"
               for row in rows} for rows in [study.table("choice"), published("table-7")]]
    out.table("table-7", ["predictor", "here", "published"],
              [[[name.replace("_", " "), *(model.get(name, "dropped") for model in models)]
                for name in {**models[1], **models[0]}]])
    quality = {row["measure"]: row["value"] for row in study.table("choice_quality")}
    out.figures.update({"choice-share": percent(quality["share_predicted"]),
                        "choice-nagelkerke": number(quality["nagelkerke"], 2),
                        "choice-published-share": percent(quoted("choice-share")),
                        "choice-published-nagelkerke": number(quoted("choice-nagelkerke"), 2)})


def main_design(out: Output) -> None:
    study = Study("main-design-sample")
    _standardised_means(out, study)
    _models(out, study)
    times = study.table("times")
    out.table("table-6", ["N", *map(label, list(published("table-6")[0])[1:])], [[
        [theirs["products"],
         *(f"{number(one(times, products=theirs['products'], method=name)['seconds'], 1)} "
           f"({number(theirs[name])})" for name in list(theirs)[1:])]
        for theirs in published("table-6")]])
    series = {}
    for products in [row["products"] for row in published("table-6")]:
        own = where(study.rows, products=products)
        gaps = _lowest_gaps(own, [*TUNED, "avi-separable", "avi-pairwise"])
        loads = [float(row["load"]) for row in where(own, method="can-order")]
        series[f"{products} products"] = [(load, 100 * gap) for load, gap in zip(loads, gaps)]
        out.figures[f"main-plants-{products}"] = str(len(gaps))
        out.figures[f"main-bound-{products}"] = percent(statistics.median(gaps), 0)
    out.plots("bound-gaps", series)
    out.figures.update({"main-budget": percent(study.rows[0]["budget"], 0),
                        "main-minutes": number(study.record["processor_seconds"] / 60),
                        "main-published-points": number(quoted("design-points")),
                        "machine": ", ".join(study.record["machines"][0].split(", ")[0:3:2])})
