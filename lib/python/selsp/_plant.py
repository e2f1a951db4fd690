"""Plants."""

import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import _core
from ._toml import to_toml

FilePath = str | os.PathLike[str]


class Plant:
    """One machine and its products, checked once made.

    `products` is a mapping for each product, or the path of a CSV table. These and the keyword
    arguments have the keys of a plant file:

        Plant([{"name": "A", "demand_mean": 5, ...}], shortage="lost")
        Plant("products.csv", history="orders.csv", hours_per_day=16)
    """

    def __init__(self, products: Iterable[Mapping[str, object]] | FilePath, **keys: object) -> None:
        key = "products" if isinstance(products, (str, os.PathLike)) else "product"
        self._read(lambda reading: _core.parse_plant(to_toml({**keys, key: products}), reading), 3)

    def _read(self, read: Callable[[_core.Reading], _core.Plant], stacklevel: int) -> None:
        self._reading = _core.Reading()
        self._plant = read(self._reading)
        for message in self._reading.warnings:
            warnings.warn(message, stacklevel=stacklevel)

    @classmethod
    def _of(cls, read: Callable[[_core.Reading], _core.Plant]) -> "Plant":
        plant = cls.__new__(cls)
        plant._read(read, 4)
        return plant

    @classmethod
    def from_toml(cls, text: str) -> "Plant":
        """From the text of a plant file."""
        return cls._of(lambda reading: _core.parse_plant(text, reading))

    @property
    def names(self) -> list[str]:
        """The products' names, in the order that arrays and indices follow."""
        return self._plant.names()

    @property
    def products(self) -> list[dict[str, Any]]:
        """A record of each product's figures, in the plant's time unit."""
        return list(json.loads(self._plant.view().json)["products"])

    @property
    def load(self) -> float:
        """The share of time that making all demand would take, setups aside."""
        return float(json.loads(self._plant.view().json)["load"])

    def to_toml(self) -> str:
        """Text that reads back as exactly this plant."""
        return self._plant.toml()

    def save(self, path: FilePath) -> None:
        """Writes a plant file, atomically."""
        _core.write_file(os.fspath(path), self.to_toml())

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return Plant.from_toml, (self.to_toml(),)

    def __repr__(self) -> str:
        return self._plant.view().text


def load_plant(path: FilePath) -> Plant:
    """Reads a plant file or a CSV product table. Raises InputError with the place and the cause."""
    return Plant._of(lambda reading: _core.load_plant(os.fspath(path), reading))


def design_plant(index: int, products: int = 3, *, tractable: bool = False) -> Plant:
    """A point of the main design of Löhndorf and Minner 2013, or of that of its table 9."""
    return Plant._of(lambda _: _core.design_plant(tractable, products, index))


def as_plant(plant: Plant | FilePath) -> Plant:
    return plant if isinstance(plant, Plant) else load_plant(plant)
