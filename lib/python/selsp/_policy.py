"""Policies: those that the library found, and Python functions."""

import json
import math
import operator
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._plant import FilePath, Plant, as_plant

Product = int | str
PolicyFunction = Callable[[int | None, NDArray[np.float64]], Product | None | tuple[Product, float]]
"""Takes the index of the product set up (None if there is none) and the stocks.

Returns None to idle until the next order; a product, to set it up or make one unit; or a product
and a level to make it up to. Answers are remembered, unless two to one question differ.
"""


class Policy:
    """A solved, tuned, trained or loaded policy of any kind."""

    def __init__(self, policy: _core.Policy) -> None:
        self._policy = policy

    @property
    def info(self) -> dict[str, Any]:
        """What `selsp inspect --json` shows; a rule's numbers are under "settings"."""
        return dict(json.loads(self._policy.view().json))

    @property
    def name(self) -> str:
        """Its name in the catalogue."""
        return str(self.info["policy"])

    def save(self, path: FilePath) -> None:
        """Writes the file that the command reads: a rule as TOML, any other as an archive."""
        self._policy.save(os.fspath(path))

    def values(self) -> NDArray[np.float64]:
        """The optimal policy's relative values, indexed like `actions`.

        For the avi policies, their weights: a row for idling, one for each setup, then one for
        making each product. For td-pairwise, the weights in `selsp export values`, row by row.
        """
        content, shape = self._policy.values()
        return np.frombuffer(content, np.float64).reshape(shape)

    def actions(self, plant: Plant | FilePath) -> NDArray[np.int8]:
        """The action in every state, indexed by [setup, stock of each product].

        A setup or an action is 0 for idle, and else 1 + the product's index. Under backorders the
        stock axes begin at `lowest_stocks`. Raises InputError for a policy with a memory.
        """
        content, shape = self._policy.actions(as_plant(plant)._plant, _core.Job("", 1, 0, 0))
        return (np.frombuffer(content, np.int8).reshape(shape) + 1).astype(np.int8)

    def lowest_stocks(self, plant: Plant | FilePath) -> list[int]:
        """The stock at index 0 of each axis of `actions`: 0, or minus a backlog limit."""
        plant = as_plant(plant)
        limits = self._policy.backlog_limits(plant._plant)
        return [-limit for limit in limits] or [0] * len(plant.names)

    def next(self, plant: Plant | FilePath, stock: Mapping[str, float] | Sequence[float],
             setup: str | None = None) -> dict[str, Any]:
        """What to do now, as `selsp next --json` says it."""
        plant = as_plant(plant)
        view = self._policy.advise(plant._plant, _in_order(stock, plant), setup or "")
        return dict(json.loads(view.json))

    def plan(self, plant: Plant | FilePath, stock: Mapping[str, float] | Sequence[float],
             days: float = 14, *, setup: str | None = None, start: object = "",
             day_start: str = "", seed: int = 1) -> dict[str, Any]:
        """The coming runs and risks, as `selsp plan --json` gives them. `start` may be a date."""
        plant = as_plant(plant)
        view = self._policy.plan(plant._plant, _in_order(stock, plant), setup or "", days,
                                 str(start)[:16], day_start, seed)
        return dict(json.loads(view.json))

    def __deepcopy__(self, memo: dict[int, Any]) -> "Policy":
        """A policy never changes, so its copies can share it."""
        return Policy(self._policy)

    def __repr__(self) -> str:
        return self._policy.view().text


def _in_order(stock: Mapping[str, float] | Sequence[float], plant: Plant) -> list[float]:
    if not isinstance(stock, Mapping):
        return list(stock)
    if set(stock) != set(plant.names):
        raise _core.InputError(f"stock needs exactly these products: {plant.names}")
    return [stock[name] for name in plant.names]


def load_policy(path: FilePath) -> Policy:
    """Reads a rule, a policy table or a value function that selsp saved."""
    return Policy(_core.load_policy(os.fspath(path)))


def as_policy(policy: Policy | PolicyFunction | FilePath, by_epoch: bool = False) -> _core.Policy:
    if isinstance(policy, Policy):
        return policy._policy
    if not callable(policy):
        return load_policy(policy)._policy
    function = policy

    def ask(names: list[str], setup: int, stock: list[float]) -> tuple[int, float]:
        answer = function(None if setup < 0 else setup, np.array(stock))
        if answer is None:
            return -1, math.nan
        product, level = answer if isinstance(answer, tuple) else (answer, math.nan)
        if isinstance(product, str):
            product = names.index(product) if product in names else -1
        index = operator.index(product)
        if not 0 <= index < len(names) or math.isinf(level):
            raise _core.InputError(f"the policy answered {answer!r}, which is no product or level")
        return index, float(level)

    return _core.function_policy(ask, by_epoch)
