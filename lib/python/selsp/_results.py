"""Results: the command's JSON objects, as dictionaries."""

import json
from typing import Any

from . import _core
from ._plant import Plant
from ._policy import Policy


class Result(dict[str, Any]):
    """A dictionary whose keys are attributes too. It prints as the command's text."""

    def __init__(self, view: _core.View, plant: Plant | None = None) -> None:
        super().__init__(json.loads(view.after(plant._reading.warnings if plant else []).json))
        self._text = view.text

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(key)
        return self[key]

    def __str__(self) -> str:
        return self._text


class Found(Result):
    """The result of `solve`, `search` or `train`. The attribute `policy` is the policy itself."""

    def __init__(self, found: tuple[_core.View, _core.Policy], plant: Plant) -> None:
        super().__init__(found[0], plant)
        self.policy = Policy(found[1])


class Comparison(Result):
    """The result of `compare`."""

    def __init__(self, compared: _core.Compared, plant: Plant) -> None:
        super().__init__(compared.view, plant)
        self._policies = {name: Policy(policy) for name, policy in compared.policies.items()}

    def policy(self, name: str) -> Policy:
        """One of the ranked policies. A pickled or copied result has lost your own functions."""
        return self._policies[name]

    def __getstate__(self) -> dict[str, Any]:
        kept = {name: policy for name, policy in self._policies.items()
                if policy._policy.has_file()}
        return {**self.__dict__, "_policies": kept}

    def records(self) -> list[dict[str, Any]]:
        """A flat row for each policy, the best first, for `pandas.DataFrame`."""
        return [{"plant": self["plant"], "name": row["name"], "cost": row["cost"],
                 "half_width": row["half_width"], "gap": row["gap"],
                 "reference": self["reference"]["kind"], "lower": self["reference"]["lower"],
                 "above_best": row["above_best"]["cost"],
                 "above_best_half_width": row["above_best"]["half_width"],
                 "meets_targets": row.get("meets_targets", True),
                 **{f"{part}_cost": cost for part, cost in row["cost_split"].items()}}
                for row in self["policies"]]
