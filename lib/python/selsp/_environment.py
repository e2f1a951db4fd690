"""A plant as an environment, with Gymnasium's conventions. Gymnasium is optional."""

import importlib
import importlib.util
import math
import operator
import secrets
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._methods import _job
from ._plant import FilePath, Plant, as_plant, design_plant
from ._results import Comparison

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Info = dict[str, Any]

_gymnasium: Any = importlib.util.find_spec("gymnasium") and importlib.import_module("gymnasium")
_Base: Any = _gymnasium.Env if _gymnasium else object
_VectorBase: Any = _gymnasium.vector.VectorEnv if _gymnasium else object
Seeds = int | Sequence[int | None] | NDArray[np.int64] | None

_STEP_LENGTHS = [None, "epochs", "strides"]
_LARGEST_BACKLOG = 1e9
# The steps that a running cost rate looks back on: hundreds of cycles.
_RUNNING_STEPS = 100_000


def _checked_seed(seed: int) -> int:
    if not 0 <= operator.index(seed) < 2 ** 64:
        raise _core.InputError(f"seed must be from 0 to 2**64 - 1, not {seed}")
    return operator.index(seed)


def _fresh_seed(environment: Any) -> int:
    """From the environment's own generator, which Gymnasium lets a user replace."""
    return int(environment.np_random.integers(2 ** 63)) if _gymnasium else secrets.randbits(63)


class VectorEnvironment(_VectorBase):  # type: ignore[misc]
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

    It is a `gymnasium.vector.VectorEnv`, if Gymnasium is installed. A pickled or deep copy goes on
    from the same state, and meets the same demand.
    """

    metadata: dict[str, Any] = {"render_modes": []}
    if hasattr(_gymnasium and _gymnasium.vector, "AutoresetMode"):
        metadata["autoreset_mode"] = _gymnasium.vector.AutoresetMode.NEXT_STEP

    def __init__(self, plant: Plant | FilePath, num_envs: int, *, max_steps: int | None = None,
                 caps: Sequence[int] = (), by: str | None = None, cost_rate: float | str = 0,
                 render_mode: None = None) -> None:
        self.closed = False
        self.render_mode = render_mode
        if render_mode is not None:
            raise _core.InputError(f"there is nothing to render, so no render_mode {render_mode!r}")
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
        # Per copy: the seed, the stream under that seed, and the episode. None until a reset.
        self._episodes: list[tuple[int, int, int] | None] = [None] * num_envs
        self._steps = np.zeros(num_envs, np.int64)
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
        # Gymnasium's masks, of the copies that have each key.
        info.update({f"_{key}": np.ones(self.num_envs, np.bool_) for key in info})
        return np.frombuffer(observations, np.float64).reshape(rows).copy(), info

    def _rewards(self, info: Info) -> Floats:
        rewards: Floats = self.cost_rate * info["sojourn_time"] - info["cost"]
        if self._running:
            kept = math.exp(-self.num_envs / _RUNNING_STEPS)
            self._recent_cost = kept * self._recent_cost + float(info["cost"].sum())
            self._recent_time = kept * self._recent_time + float(info["sojourn_time"].sum())
            self.cost_rate = self._recent_cost / self._recent_time if self._recent_time else 0.0
        return rewards

    def _start_episode(self, copy: int, seed: int | None = None, stream: int = 0) -> None:
        last = self._episodes[copy]
        if seed is not None:
            episode = (seed, stream, 0)
        elif last is not None:
            episode = (last[0], last[1], last[2] + 1)
        else:
            episode = (_fresh_seed(self), 0, 0)
        self._episodes[copy] = episode
        self._steps[copy] = 0
        self._lines.reset(copy, *episode)

    def reset(self, *, seed: Seeds = None, options: Info | None = None) -> tuple[Floats, Info]:
        """Returns (observations, info).

        One seed gives each copy other demand. With a list, each copy meets that of an `Environment`
        with its seed. Without a seed, new demand follows from the last one, or else from the
        system's entropy. `options` may hold a "reset_mask" of the copies to reset.
        """
        listed = isinstance(seed, (Sequence, np.ndarray))
        given: Any = seed
        if not listed:
            given = [given] * self.num_envs
        seeds = [None if one is None else _checked_seed(one) for one in given]
        mask = (options or {}).get("reset_mask", [True] * self.num_envs)
        if len(seeds) != self.num_envs or len(mask) != self.num_envs:
            raise _core.InputError(f"seeds and a reset_mask need {self.num_envs} entries")
        if _gymnasium and seeds[0] is not None:
            self._np_random, self._np_random_seed = _gymnasium.utils.seeding.np_random(seeds[0])
        for copy in np.flatnonzero(mask).tolist():
            self._start_episode(copy, seeds[copy], 0 if listed else copy)
        if seed is not None and self._running:
            self.cost_rate = self._recent_cost = self._recent_time = 0.0
        return self._view()

    def step(self, actions: ArrayLike) -> tuple[Floats, Floats, Flags, Flags, Info]:
        """Returns (observations, rewards, terminated, truncated, info)."""
        if self._episodes[0] is None:
            self.reset(options={"reset_mask": [episode is None for episode in self._episodes]})
        ended = np.flatnonzero(self._truncated()).tolist()
        if len(ended) < self.num_envs:
            self._lines.step(np.asarray(actions).ravel().tolist())
            self._steps += 1
        for copy in ended:
            self._start_episode(copy)
        observations, info = self._view()
        return (observations, self._rewards(info), np.zeros(self.num_envs, np.bool_),
                self._truncated(), info)

    def _truncated(self) -> Flags:
        return self._steps >= (math.inf if self.max_steps is None else self.max_steps)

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
        compared = _job(**options).compare(self.plant._plant, [], own, None)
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

    def close(self, **_: Any) -> None:
        """There is nothing to release; training loops call it."""
        self.closed = True


class Environment(_Base):  # type: ignore[misc]
    """One copy of a plant, as `VectorEnvironment` describes it.

    It is a `gymnasium.Env`, with its spaces, if Gymnasium is installed.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, plant: Plant | FilePath, *, max_steps: int | None = None,
                 caps: Sequence[int] = (), by: str | None = None, cost_rate: float | str = 0,
                 render_mode: None = None) -> None:
        self._copies = VectorEnvironment(plant, 1, caps=caps, by=by, cost_rate=cost_rate,
                                         render_mode=render_mode)
        self.render_mode = render_mode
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
        return {key: values[0] for key, values in info.items() if not key.startswith("_")}

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Floats, Info]:
        """Returns (observation, info). The first one without a seed takes the system's entropy."""
        seed = None if seed is None else _checked_seed(seed)
        if _gymnasium:
            super().reset(seed=seed)
        if seed is None and self._copies._episodes[0] is None:
            seed = _fresh_seed(self)
        observations, info = self._copies.reset(seed=seed)
        return observations[0], self._first(info)

    def step(self, action: int) -> tuple[Floats, float, bool, bool, Info]:
        """Returns (observation, reward, terminated, truncated, info)."""
        observations, rewards, _, _, info = self._copies.step([action])
        truncated = self.max_steps is not None and int(self._copies._steps[0]) >= self.max_steps
        return observations[0], float(rewards[0]), False, truncated, self._first(info)

    def action_masks(self) -> Flags:
        """Which actions are allowed now."""
        return np.asarray(self._copies._view()[1]["action_mask"][0], np.bool_)

    def score(self, agent: Callable[[Floats], int], **options: Any) -> dict[str, Any]:
        """As `VectorEnvironment.score`."""
        return self._copies.score(agent, **options)

    def close(self) -> None:
        """There is nothing to release; training loops call it."""


def _make_vector(plant: Plant | FilePath, num_envs: int, max_episode_steps: int | None = None,
                 **keys: Any) -> VectorEnvironment:
    """As `gymnasium.make_vec` calls it."""
    keys.setdefault("max_steps", max_episode_steps)
    return VectorEnvironment(plant, num_envs, **keys)


if _gymnasium:
    _gymnasium.register("selsp/LotScheduling-v0", entry_point="selsp:Environment",
                        vector_entry_point="selsp._environment:_make_vector",
                        kwargs={"plant": design_plant(1, tractable=True)})
