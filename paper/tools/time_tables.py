"""Processor times. They come from two studies, which must have run on the same machine."""

from formatting import number
from output import Output
from sources import Study, distinct, label, one, published, where

VECTOR_UNITS = {"AVX3": "AVX-512"}


def _seconds(value: str) -> str:
    return number(value, 2 if float(value) < 0.1 else 1 if float(value) < 10 else 0)


def _machine(studies: list[Study]) -> str:
    # A record lists the processor, the threads, the vector unit, and then the system.
    (machine,) = {tuple(text.split(", ")[0:3:2])
                  for study in studies for text in study.record["machines"]}
    processor, vector_unit = machine
    return f"{processor} with {VECTOR_UNITS.get(vector_unit, vector_unit)}"


def times(out: Output) -> None:
    methods, design = Study("timings"), Study("twelve-points")
    out.figures["machine"] = _machine([methods, design])

    seconds = {(row["method"], row["plant"]): _seconds(row["seconds"]) for row in methods.times()
               if where(methods.rows, method=row["method"], plant=row["plant"])}
    plants = distinct(methods.rows, "plant")
    out.table("timings", ["", *plants], [
        [["products", *(where(methods.rows, plant=plant)[0]["products"] for plant in plants)]],
        [[name, *(seconds.get((name, plant), "") for plant in plants)]
         for name in distinct(methods.rows, "method")]])
    out.figures |= {f"seconds-{name}-{plant}": text for (name, plant), text in seconds.items()}

    means = design.table("times")
    names = list(published("table-6")[0])[1:]
    out.table("table-6", ["products", *map(label, names)], [[
        [theirs["products"],
         *(f"{_seconds(one(means, products=theirs['products'], method=name)['seconds'])} "
           f"({number(theirs[name])})" for name in names)]
        for theirs in published("table-6")]])
