"""The command's jobs as functions.

Each takes `seed`, `threads`, `time_limit` and the command's settings as keyword arguments, such as
effort="quick" or step_size=0.05. Each releases the interpreter lock and obeys Ctrl-C.
"""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._plant import FilePath, Plant, as_plant
from ._policy import Policy, PolicyFunction, as_policy
from ._results import Comparison, Found, Result
from ._toml import to_toml

AnyPolicy = Policy | PolicyFunction | FilePath


def _job(seed: int = 1, threads: int | None = None, time_limit: float | None = None,
         **settings: object) -> _core.Job:
    if not 0 <= seed < 2 ** 64:
        raise _core.InputError(f"seed must be from 0 to 2**64 - 1, not {seed}")
    if threads is not None and not 1 <= threads <= 4096:
        raise _core.InputError(f"threads must be from 1 to 4096, not {threads}")
    if time_limit is not None and not time_limit > 0:
        raise _core.InputError(f"time_limit must be above 0, not {time_limit}")
    return _core.Job(to_toml(settings), seed, threads or 0, time_limit or 0)


def _named(own: Mapping[str, AnyPolicy] | None) -> list[tuple[str, _core.Policy]]:
    return [(name, as_policy(own[name])) for name in sorted(own)] if own else []


def policies() -> list[dict[str, Any]]:
    """The catalogue: each policy's name, its paper's label, and what it is."""
    return list(json.loads(_core.catalogue().json)["policies"])


def compare(plant: Plant | FilePath, policies: Iterable[str] | str = (), *,
            own: Mapping[str, AnyPolicy] | None = None, report: FilePath | None = None,
            **options: Any) -> Comparison:
    """Tunes or trains the named policies, or all that fit, and ranks them on the same demand.

    `own` adds policies or functions under names of your choice. `report` is a path for the page.
    """
    plant = as_plant(plant)
    names = policies.split(",") if isinstance(policies, str) else list(policies)
    if report is not None:
        plant._reading.protect_from(os.fspath(report))
    for_page = None if report is None else plant._reading
    compared = _job(**options).compare(plant._plant, names or None, _named(own), for_page)
    if report is not None:
        _core.write_file(os.fspath(report), compared.page)
    return Comparison(compared, plant)


def solve(plant: Plant | FilePath, *, max_sweeps: int = 100_000, **options: Any) -> Found:
    """The optimal policy. `lower` and `upper` are certified, whether or not it `converged`."""
    plant = as_plant(plant)
    return Found(_job(**options).solve(plant._plant, max_sweeps), plant)


def search(plant: Plant | FilePath, policy: str, **options: Any) -> Found:
    """Tunes one rule, and scores it on fresh demand."""
    plant = as_plant(plant)
    return Found(_job(**options).find(plant._plant, policy, False), plant)


def train(plant: Plant | FilePath, policy: str | None = None, *,
          resume: Policy | FilePath | None = None, **options: Any) -> Found:
    """Learns a value function, or goes on from one. `steps` counts resumed steps too."""
    plant = as_plant(plant)
    if resume is not None and policy is None:
        return Found(_job(**options).resume(plant._plant, as_policy(resume)), plant)
    if resume is not None or policy is None:
        raise _core.InputError("give either a policy's name or resume")
    return Found(_job(**options).find(plant._plant, policy, True), plant)


def evaluate(plant: Plant | FilePath, policy: AnyPolicy, *, exact: bool = False,
             horizon: float | None = None, **options: Any) -> Result:
    """Scores a policy or a function by simulation, or exactly.

    An exact score needs a policy without memory, and for a function a `max_stock` on each product.
    """
    if exact and horizon is not None:
        raise _core.InputError("an exact cost is for the long run, and takes no horizon")
    plant = as_plant(plant)
    held = as_policy(policy, by_epoch=exact)
    return Result(_job(**options).evaluate(plant._plant, held, exact, horizon), plant)


def bound(plant: Plant | FilePath, **options: Any) -> Result:
    """A certified lower bound, `lower`, on the cost of any policy, at any size."""
    plant = as_plant(plant)
    return Result(_job(**options).bound(plant._plant), plant)


def study(spec: FilePath, folder: FilePath, *, own: Mapping[str, AnyPolicy] | None = None,
          update: bool = False, threads: int | None = None,
          time_limit: float | None = None) -> Result:
    """Runs a study file into `folder`, or goes on with it there.

    `own` adds policies or functions, which the file may name as methods.
    """
    job = _job(threads=threads, time_limit=time_limit)
    return Result(job.study(os.fspath(spec), os.fspath(folder), _named(own), update))
