"""The main design of Löhndorf and Minner 2013, beside its published tables."""

import statistics

from estimates import over_sample, ratio_of_means
from formatting import number, percent, signed_percent
from output import Output
from rankings import BEST_RULE, RULES, TWO_PROCEDURES, VALUE_ITERATION, Ranking, cost, rankings
from sources import RESULTS, Row, Study, distinct, label, one, published, quoted, read_csv, where

GROUPS = ["FCP", "BSP", "AVI"]
# The paper's best single method.
BASE = "preemptive-cycle"
# One policy that costs so many times the base would hide what a setting does to all the others.
TRAPPED_TIMES = 10
# The plants, by their number of products.
Sizes = dict[int, list[Ranking]]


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


def _published_standing(products: int, method: str, **category: str) -> float:
    """From its table 4, whose four categories of one size hold about as many plants each."""
    rows = where(published("table-4"), products=str(products), **category)
    return sum(float(row[method]) for row in rows) / sum(float(row[BASE]) for row in rows) - 1


def _standing_cells(out: Output, sizes: Sizes, name: str, as_published: bool) -> list[str]:
    cells = []
    for products, plants in sizes.items():
        ours = ratio_of_means([cost(plant[name]) for plant in plants],
                              [cost(plant[BASE]) for plant in plants]).signed_percent()
        theirs = signed_percent(_published_standing(products, name), 0) if as_published else ""
        cells += [ours, theirs]
        if as_published:
            out.figures |= {f"standing-{name}-{products}": ours,
                            f"standing-published-{name}-{products}": theirs}
        else:
            out.figures[f"standing-default-{name}-{products}"] = ours
    return cells


def _standing(out: Output, as_published: Sizes, default: Sizes) -> None:
    blocks = [[[name, "as published", *_standing_cells(out, as_published, name, True)]
               for name in [*RULES, *VALUE_ITERATION] if name != BASE],
              [[name, "default", *_standing_cells(out, default, name, False)]
               for name in [*TWO_PROCEDURES, "td-pairwise"]]]
    out.table("main-standing",
              ["policy", "procedure",
               *(text for size in default for text in [f"{size} products", "published"])],
              blocks, 2)


def _certified_gaps(out: Output, sizes: Sizes) -> None:
    rows = []
    for products, plants in sizes.items():
        gaps = [float(plant.best()["gap"]) for plant in plants]
        against_rule = [cost(plant["td-pairwise"]) / cost(plant[BEST_RULE]) - 1 for plant in plants]
        wins = sum(value < 0 for value in against_rule)
        rows.append([str(products), str(len(plants)), over_sample(against_rule).signed_percent(),
                     str(wins), percent(statistics.median(gaps)), percent(max(gaps))])
        out.figures |= {f"main-plants-{products}": str(len(plants)),
                        f"main-wins-{products}": str(wins),
                        f"main-saving-{products}": percent(-statistics.mean(against_rule)),
                        f"main-bound-{products}": percent(statistics.median(gaps), 0)}
    out.table("main-gaps", ["products", "plants", "td-pairwise above the best rule",
                            "plants where it is cheaper", "best policy's median gap", "highest"],
              [rows])
    out.plots["bound-gaps"] = {
        f"{products} products": [(float(plant.best()["load"]), 100 * float(plant.best()["gap"]))
                                 for plant in plants] for products, plants in sizes.items()}


def _by_size(study: Study) -> Sizes:
    return {size: rankings(where(study.rows, products=str(size))) for size in [3, 5, 10]}


def main_design(out: Output) -> None:
    as_published, default = Study("main-as-published"), Study("main-design-sample")
    _standardised_means(out, as_published)
    _models(out, as_published)
    _standing(out, _by_size(as_published), _by_size(default))
    _certified_gaps(out, _by_size(default))
    out.figures["main-published-points"] = number(quoted("design-points"))


def _above_base(rows: list[Row]) -> str:
    return ratio_of_means([cost(row) for row in rows],
                          [float(row["preemptive_cycle_cost"]) for row in rows]).signed_percent()


def avi_settings(out: Output) -> None:
    """From `make bench SECTIONS=avi-settings`."""
    study = Study("main-as-published")
    high_load = {row["plant"] for row in study.rows
                 if float(row["load"]) >= study.spec["analysis"]["splits"]["load"]}
    rows = read_csv(RESULTS / "avi-settings.csv")
    ours = []
    for change in distinct(rows, "change"):
        own = where(rows, change=change)
        free = [row for row in own
                if cost(row) < TRAPPED_TIMES * float(row["preemptive_cycle_cost"])]
        ours.append([change, _above_base(free),
                     _above_base([row for row in free if row["plant"] not in high_load]),
                     _above_base([row for row in free if row["plant"] in high_load]),
                     str(len(own) - len(free))])
        out.figures[f"settings-high-{change}"] = ours[-1][3]
    theirs = [_published_standing(3, "avi-pairwise"),
              *(_published_standing(3, "avi-pairwise", load=load) for load in ["low", "high"])]
    out.table("avi-settings", ["change", "all plants", "low load", "high load", "left out"],
              [ours, [["published", *map(signed_percent, theirs), ""]]])
