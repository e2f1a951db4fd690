"""Stochastic economic lot scheduling: one machine, several products, setups, random demand.

    plant = selsp.load_plant("plant.toml")
    ranking = selsp.compare(plant, effort="quick")
    print(ranking)
    ranking.policy("can-order").save("rule.toml")

Results have the keys of the command's --json output, and the same numbers for the same seed.
"""

from ._core import InputError, TooLargeError
from ._core import version as __version__
from ._environment import Environment, VectorEnvironment
from ._methods import bound, compare, evaluate, policies, search, solve, study, train
from ._plant import Plant, design_plant, load_plant
from ._policy import Policy, PolicyFunction, load_policy
from ._results import Comparison, Found, Result

__all__ = ["Comparison", "Environment", "Found", "InputError", "Plant", "Policy", "PolicyFunction",
           "Result", "TooLargeError", "VectorEnvironment", "__version__", "bound", "compare",
           "design_plant", "evaluate", "load_plant", "load_policy", "policies", "search", "solve",
           "study", "train"]
