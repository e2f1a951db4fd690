"""The policies of one plant, compared with each other."""

from collections.abc import Iterable

from estimates import Estimate
from sources import Row

# The main paper's six rules and its value iteration, and the project's own three policies.
RULES = ["common-cycle", "fixed-cycle", "preemptive-cycle", "textbook-base-stock", "base-stock",
         "can-order"]
VALUE_ITERATION = ["avi-separable", "avi-pairwise"]
NEW_POLICIES = ["adaptive", "td-pairwise", "learned"]
# The default procedure of these differs from the paper's, and studies run both.
TWO_PROCEDURES = ["can-order", *VALUE_ITERATION]
# Stands for the cheapest of `RULES` wherever a method can be named.
BEST_RULE = "best rule"


def cost(row: Row) -> float:
    return float(row["cost"])


class Ranking:
    """The rows of one plant and seed, by method."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = {row["method"]: row for row in rows}
        if len(self.rows) < len(rows):
            raise ValueError(f"{rows[0]['plant']}: a method has several rows")
        self.plant = rows[0]["plant"]
        self.products = int(rows[0]["products"])

    def __contains__(self, method: str) -> bool:
        return method == BEST_RULE or method in self.rows

    def __getitem__(self, method: str) -> Row:
        return self.cheapest(RULES) if method == BEST_RULE else self.rows[method]

    def cheapest(self, methods: Iterable[str]) -> Row:
        """Among those that fit the plant and miss no service target."""
        return min((self.rows[name] for name in methods
                    if name in self.rows and self.rows[name].get("meets_targets") != "0"), key=cost)

    def best(self) -> Row:
        return self.cheapest(name for name in self.rows if name != "optimal")

    def gap(self, method: str) -> Estimate:
        row = self[method]
        return Estimate(float(row["gap"]), float(row["half_width"]) / float(row["lower"]))

    def above(self, method: str, base: str) -> Estimate:
        """One cost over another of the same job, less 1.

        A study pairs each policy with the job's best. If neither of these two is that one, the
        sum of their half-widths is wider than their own paired interval.
        """
        first, second = self[method], self[base]
        half_width = 0.0 if first is second else sum(
            float(row["above_best_half_width"]) for row in [first, second])
        return Estimate(cost(first) / cost(second) - 1, half_width / cost(second))

    def fell_back(self, method: str) -> bool:
        return self[method].get("fell_back") == "1"

    def above_cell(self, method: str, base: str) -> str:
        """Blank if the method does not fit, and with a dagger if it returned its teacher."""
        if method not in self:
            return ""
        return ("† " if self.fell_back(method) else "") + self.above(method, base).signed_percent()


def rankings(rows: list[Row]) -> list[Ranking]:
    groups: dict[tuple[str, str], list[Row]] = {}
    for row in rows:
        groups.setdefault((row["plant"], row["seed"]), []).append(row)
    return [Ranking(group) for group in groups.values()]
