"""A plant as an environment, with Gymnasium's conventions. Gymnasium is optional."""

import importlib
import importlib.util
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._methods import _job
from ._plant import FilePath, Plant, as_plant
from ._results import Comparison

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Info = dict[str, Any]

_gymnasium: Any = importlib.util.find_spec("gymnasium") and importlib.import_module("gymnasium")
_Base: Any = _gymnasium.Env if _gymnasium else object

_STEP_LENGTHS = [None, "epochs", "strides"]
_LARGEST_BACKLOG = 1e9
# The steps that a running cost rate looks back on: hundreds of cycles.
_RUNNING_STEPS = 100_000


class VectorEnvironment:
    """`num_envs` independent copies of a plant, stepped together. Arrays have a row per copy.

    An observation is the setup (0 for idle, and else 1 + the product's index), then the stocks,
    and where demand comes once a period the time since that began. Action 0 idles; `actions` has
    the product and the quantity of each. Choosing a product sets it up if need be.

    `by="epochs"` makes each step one setup, unit or lot, or idles until the next customer.
    `by="strides"` makes a share of a run, so that a cycle has about as many steps at any volume.
    The default is epochs for a plant with a Markov model, and else strides.

    The reward is -(cost - g * time). Steps differ in duration, so with g = 0, the default, the aim
    is total reward over total time. With g near the best cost per time unit, an agent that
    maximises reward per step minimises cost per time. `cost_rate` gives g: a number, or "running"
    for the agent's own recent cost, which a reset with a seed forgets.

    `info` holds the step's "cost", "sojourn_time" and "shortages" (units per product), and
    "action_mask"; an action that the mask forbids idles. No episode terminates. With `max_steps`
    all are truncated after so many, and the next step resets them. Nothing is made beyond `caps`:
    by default `max_stock`, or else a stock that is amply high.
    """

    def __init__(self, plant: Plant | FilePath, num_envs: int, *, max_steps: int | None = None,
                 caps: Sequence[int] = (), by: str | None = None,
                 cost_rate: float | str = 0) -> None:
        if by not in _STEP_LENGTHS:
            raise _core.InputError(f'by must be "epochs" or "strides", not {by!r}')
        self._running = cost_rate == "running"
        if not self._running and (isinstance(cost_rate, str) or not math.isfinite(cost_rate)):
            raise _core.InputError(f'cost_rate must be a number or "running", not {cost_rate!r}')
        self.cost_rate = 0.0 if self._running else float(cost_rate)
        self.plant = as_plant(plant)
        self.num_envs = num_envs
        self.max_steps = max_steps
        usual = _core.Strides(self.plant._plant, _STEP_LENGTHS.index(by), _job())
        self._lines = _core.Environment(self.plant._plant, usual, num_envs, list(caps))
        strides = self._lines.strides()
        self.by = "epochs" if strides.by_epochs() else "strides"
        self.caps = [int(cap) if cap.is_integer() else cap for cap in strides.caps]
        self.actions: list[tuple[int | None, float]] = [(None, 0.0), *self._lines.orders()]
        self.num_actions = len(self.actions)
        self._seed = self._episode = self._steps = 0
        self._recent_cost = self._recent_time = 0.0
        if _gymnasium:
            self._make_spaces()

    def _make_spaces(self) -> None:
        lowest = -_LARGEST_BACKLOG if self._lines.backorders() else 0
        clock = self._view()[0].shape[1] - 1 - len(self.caps)
        low = np.array([0] + [lowest] * len(self.caps) + [0] * clock, np.float64)
        high = np.array([len(self.caps), *self._lines.highest_stocks()] + [1] * clock, np.float64)
        spaces, batch = _gymnasium.spaces, _gymnasium.vector.utils.batch_space
        self.single_observation_space = spaces.Box(low, high, dtype=np.float64)
        self.single_action_space = spaces.Discrete(self.num_actions)
        self.observation_space = batch(self.single_observation_space, self.num_envs)
        self.action_space = batch(self.single_action_space, self.num_envs)

    def _view(self) -> tuple[Floats, Info]:
        observations, allowed, costs, durations, shortages = self._lines.view()
        rows = (self.num_envs, -1)
        info = {"action_mask": np.frombuffer(allowed, np.int8).reshape(rows).copy(),
                "sojourn_time": np.frombuffer(durations, np.float64).copy(),
                "cost": np.frombuffer(costs, np.float64).copy(),
                "shortages": np.frombuffer(shortages, np.float64).reshape(rows).copy()}
        return np.frombuffer(observations, np.float64).reshape(rows).copy(), info

    def _rewards(self, info: Info) -> Floats:
        rewards: Floats = self.cost_rate * info["sojourn_time"] - info["cost"]
        if self._running:
            kept = math.exp(-self.num_envs / _RUNNING_STEPS)
            self._recent_cost = kept * self._recent_cost + float(info["cost"].sum())
            self._recent_time = kept * self._recent_time + float(info["sojourn_time"].sum())
            self.cost_rate = self._recent_cost / self._recent_time if self._recent_time else 0.0
        return rewards

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Floats, Info]:
        """Returns (observations, info). Without a seed, new demand follows from the last one."""
        if seed is not None and not 0 <= seed < 2 ** 64:
            raise _core.InputError(f"seed must be from 0 to 2**64 - 1, not {seed}")
        self._seed, self._episode = (self._seed, self._episode + 1) if seed is None else (seed, 0)
        self._steps = 0
        for copy in range(self.num_envs):
            self._lines.reset(copy, self._seed, self._episode)
        if seed is not None and self._running:
            self.cost_rate = self._recent_cost = self._recent_time = 0.0
        return self._view()

    def step(self, actions: ArrayLike) -> tuple[Floats, Floats, Flags, Flags, Info]:
        """Returns (observations, rewards, terminated, truncated, info)."""
        if self._steps == self.max_steps:
            self.reset()
        else:
            self._lines.step(np.asarray(actions).ravel().tolist())
            self._steps += 1
        observations, info = self._view()
        return (observations, self._rewards(info), np.zeros(self.num_envs, np.bool_),
                np.full(self.num_envs, self._steps == self.max_steps), info)

    def score(self, agent: Callable[[Floats], int], **options: Any) -> dict[str, Any]:
        """The long-run cost of a function from one observation to an action, on fresh demand.

        Returns a record with "cost", "half_width" and "gap". The gap is to the optimum, or to the
        lower bound where "reference" says so. The options are those of `compare`.

        The agent may draw its actions. It must then be asked at every step, as it must where stocks
        are fractional, so the default is 16 shorter runs on one thread.
        """
        def ask(observation: list[float]) -> int:
            return operator.index(agent(np.array(observation)))

        if not self._lines.whole_units() or self._draws(ask):
            options = {"replications": 16, "scoring_orders": 20_000, "threads": 1, **options}
        own = [("agent", self._lines.policy(ask))]
        compared = _job(**options).compare(self.plant._plant, [], own, False)
        ranking = Comparison(compared, self.plant)
        if not ranking["policies"]:
            reason = next(row["reason"] for row in ranking["omitted"] if row["name"] == "agent")
            raise _core.InputError(f"the agent has no cost that can be vouched for: {reason}")
        return ranking.records()[0]

    def _draws(self, ask: Callable[[list[float]], int]) -> bool:
        """Whether the agent gives two answers to one observation, on a short walk of its own."""
        line = _core.Environment(self.plant._plant, self._lines.strides(), 1, [])
        for _ in range(2000):
            observation = np.frombuffer(line.view()[0], np.float64).tolist()
            action = ask(observation)
            if ask(observation) != action:
                return True
            line.step([action])
        return False

    def close(self) -> None:
        """There is nothing to release; training loops call it."""


class Environment(_Base):  # type: ignore[misc]
    """One copy of a plant, as `VectorEnvironment` describes it.

    It is a `gymnasium.Env`, with its spaces, if Gymnasium is installed.
    """

    def __init__(self, plant: Plant | FilePath, *, max_steps: int | None = None,
                 caps: Sequence[int] = (), by: str | None = None,
                 cost_rate: float | str = 0) -> None:
        self._copies = VectorEnvironment(plant, 1, caps=caps, by=by, cost_rate=cost_rate)
        self.by = self._copies.by
        self.actions = self._copies.actions
        self.plant = self._copies.plant
        self.num_actions = self._copies.num_actions
        self.caps = self._copies.caps
        self.max_steps = max_steps
        if _gymnasium:
            self.observation_space = self._copies.single_observation_space
            self.action_space = self._copies.single_action_space

    @property
    def cost_rate(self) -> float:
        """The g of the next reward."""
        return self._copies.cost_rate

    @staticmethod
    def _first(info: Info) -> Info:
        return {key: values[0] for key, values in info.items()}

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Floats, Info]:
        """Returns (observation, info)."""
        if _gymnasium:
            super().reset(seed=seed)
        observations, info = self._copies.reset(seed=seed)
        return observations[0], self._first(info)

    def step(self, action: int) -> tuple[Floats, float, bool, bool, Info]:
        """Returns (observation, reward, terminated, truncated, info)."""
        observations, rewards, _, _, info = self._copies.step([action])
        truncated = self.max_steps is not None and self._copies._steps >= self.max_steps
        return observations[0], float(rewards[0]), False, truncated, self._first(info)

    def action_masks(self) -> Flags:
        """Which actions are allowed now."""
        return np.asarray(self._copies._view()[1]["action_mask"][0], np.bool_)

    def score(self, agent: Callable[[Floats], int], **options: Any) -> dict[str, Any]:
        """As `VectorEnvironment.score`."""
        return self._copies.score(agent, **options)

    def close(self) -> None:
        """There is nothing to release; training loops call it."""
