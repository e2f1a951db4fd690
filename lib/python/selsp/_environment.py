"""The Markov model as an environment, with Gymnasium's conventions. Gymnasium is optional."""

import importlib
import importlib.util
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._methods import _job, _named
from ._plant import FilePath, Plant, as_plant
from ._results import Comparison

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Info = dict[str, Any]

_gymnasium: Any = importlib.util.find_spec("gymnasium") and importlib.import_module("gymnasium")
_Base: Any = _gymnasium.Env if _gymnasium else object


class VectorEnvironment:
    """`num_envs` independent copies of a plant, stepped together. Arrays have a row per copy.

    An observation is the setup, then the stocks. A setup or an action is 0 for idle, and else
    1 + the product's index; choosing a product sets it up, or makes one unit if it is set up. The
    reward is minus the step's cost. `info` holds "sojourn_time", the step's duration, and
    "action_mask"; an action that the mask forbids idles.

    Steps differ in duration, so the aim is total reward over total time. No episode terminates.
    With `max_steps` all are truncated after so many, and the next step resets them.
    Nothing is made beyond `caps`: by default `max_stock`, or else a stock that is amply high.
    """

    def __init__(self, plant: Plant | FilePath, num_envs: int, *, max_steps: int | None = None,
                 caps: Sequence[int] = ()) -> None:
        self.plant = as_plant(plant)
        self.num_envs = num_envs
        self.num_actions = len(self.plant.names) + 1
        self.max_steps = max_steps
        self._lines = _core.Environment(self.plant._plant, num_envs, list(caps))
        self.caps, backlogs = self._lines.limits()
        self._seed = self._episode = self._steps = 0
        if _gymnasium:
            low = np.array([0, *(backlogs or [0] * len(self.caps))], np.float64) * -1
            high = np.array([len(self.caps), *self.caps], np.float64)
            spaces, batch = _gymnasium.spaces, _gymnasium.vector.utils.batch_space
            self.single_observation_space = spaces.Box(low, high, dtype=np.float64)
            self.single_action_space = spaces.Discrete(self.num_actions)
            self.observation_space = batch(self.single_observation_space, num_envs)
            self.action_space = batch(self.single_action_space, num_envs)

    def _view(self) -> tuple[Floats, Floats, Info]:
        observations, allowed, costs, durations = self._lines.view()
        shape = (self.num_envs, self.num_actions)
        info = {"action_mask": np.frombuffer(allowed, np.int8).reshape(shape).copy(),
                "sojourn_time": np.frombuffer(durations, np.float64).copy()}
        return (np.frombuffer(observations, np.float64).reshape(shape).copy(),
                np.negative(np.frombuffer(costs, np.float64)), info)

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Floats, Info]:
        """Returns (observations, info). Without a seed, new demand follows from the last one."""
        if seed is not None and not 0 <= seed < 2 ** 64:
            raise _core.InputError(f"seed must be from 0 to 2**64 - 1, not {seed}")
        self._seed, self._episode = (self._seed, self._episode + 1) if seed is None else (seed, 0)
        self._steps = 0
        for copy in range(self.num_envs):
            self._lines.reset(copy, self._seed, self._episode)
        observations, _, info = self._view()
        return observations, info

    def step(self, actions: ArrayLike) -> tuple[Floats, Floats, Flags, Flags, Info]:
        """Returns (observations, rewards, terminated, truncated, info)."""
        if self._steps == self.max_steps:
            self.reset()
        else:
            self._lines.step(np.asarray(actions).ravel().tolist())
            self._steps += 1
        observations, rewards, info = self._view()
        return (observations, rewards, np.zeros(self.num_envs, np.bool_),
                np.full(self.num_envs, self._steps == self.max_steps), info)

    def score(self, agent: Callable[[Floats], int], **options: Any) -> dict[str, Any]:
        """The long-run cost of a function from one observation to an action, on fresh demand.

        Returns a record with "cost", "half_width" and "gap". The gap is to the optimum, or to the
        lower bound where "reference" says so. The options are those of `compare`.
        """
        def policy(setup: int | None, stock: Floats) -> int | None:
            observation = np.concatenate([[0 if setup is None else setup + 1], stock])
            product = operator.index(agent(observation)) - 1
            full = product == setup and stock[product] >= self.caps[product]
            return None if product == -1 or full else product

        compared = _job(**options).compare(self.plant._plant, [], _named({"agent": policy}), False)
        ranking = Comparison(compared, self.plant)
        if not ranking["policies"]:
            reason = next(row["reason"] for row in ranking["omitted"] if row["name"] == "agent")
            raise _core.InputError(f"the agent has no cost that can be vouched for: {reason}")
        return ranking.records()[0]

    def close(self) -> None:
        """There is nothing to release; training loops call it."""


class Environment(_Base):  # type: ignore[misc]
    """One copy of a plant, as `VectorEnvironment` describes it.

    It is a `gymnasium.Env`, with its spaces, if Gymnasium is installed.
    """

    def __init__(self, plant: Plant | FilePath, *, max_steps: int | None = None,
                 caps: Sequence[int] = ()) -> None:
        self._copies = VectorEnvironment(plant, 1, caps=caps)
        self.plant = self._copies.plant
        self.num_actions = self._copies.num_actions
        self.caps = self._copies.caps
        self.max_steps = max_steps
        if _gymnasium:
            self.observation_space = self._copies.single_observation_space
            self.action_space = self._copies.single_action_space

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
        return np.asarray(self._copies._view()[2]["action_mask"][0], np.bool_)

    def score(self, agent: Callable[[Floats], int], **options: Any) -> dict[str, Any]:
        """As `VectorEnvironment.score`."""
        return self._copies.score(agent, **options)

    def close(self) -> None:
        """There is nothing to release; training loops call it."""
