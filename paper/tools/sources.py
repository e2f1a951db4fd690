"""The committed results and the published figures."""

import csv
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
RESULTS = ROOT / "experiments" / "results"
PLANTS = ROOT / "experiments" / "plants"
Row = dict[str, str]

LABELS = {"optimal": "RVI", "common-cycle": "FCP0", "fixed-cycle": "FCP1",
          "preemptive-cycle": "FCP2", "textbook-base-stock": "BSP0", "base-stock": "BSP1",
          "can-order": "BSP2", "avi-separable": "AVI1", "avi-pairwise": "AVI2",
          "first-in-sequence": "FIS", "lowest-cover": "LDS"}


def label(method: str) -> str:
    return LABELS.get(method, method)


def read_csv(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def published(name: str) -> list[Row]:
    return read_csv(ROOT / "paper" / "published" / f"{name}.csv")


def where(rows: list[Row], **wanted: str) -> list[Row]:
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def one(rows: list[Row], **wanted: str) -> Row:
    (row,) = where(rows, **wanted)
    return row


def distinct(rows: list[Row], key: str) -> list[str]:
    """A column's values, in the order in which they first come."""
    return list(dict.fromkeys(row[key] for row in rows))


def quoted(name: str) -> float:
    return float(one(published("single-figures"), name=name)["value"])


class Study:
    def __init__(self, name: str) -> None:
        self.folder = RESULTS / name
        self.record: dict[str, Any] = tomllib.loads((self.folder / "record.toml").read_text())
        self.spec: dict[str, Any] = tomllib.loads(
            (ROOT / "experiments" / "studies" / f"{name}.toml").read_text(encoding="utf-8"))
        every_row = read_csv(self.folder / "results.csv")
        if self.record["finished"] != self.record["jobs"] or where(every_row, status="failed"):
            raise ValueError(f"{self.folder}: some jobs have failed or are not finished")
        self.rows = where(every_row, status="done")

    def table(self, name: str) -> list[Row]:
        return read_csv(self.folder / "analysis" / f"{name}.csv")

    def times(self) -> list[Row]:
        return read_csv(self.folder / "times.csv")
