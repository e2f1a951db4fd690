"""Means with their 95 % intervals."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from formatting import number, signed_percent


class Estimate(NamedTuple):
    mean: float
    half_width: float

    def text(self, decimals: int, times: float = 1) -> str:
        return f"{number(self.mean, decimals, times)} ± {self._width(decimals, times)}"

    def percent(self, decimals: int = 1) -> str:
        return self.text(decimals, 100)

    def signed_percent(self, decimals: int = 1) -> str:
        return f"{signed_percent(self.mean, decimals)} ± {self._width(decimals, 100)}"

    def _width(self, decimals: int, times: float) -> str:
        """Only an exact figure shows a width of 0."""
        least = 10.0**-decimals if self.half_width > 0 else 0
        return number(max(self.half_width * times, least), decimals)


def _student_quantile(freedom: int) -> float:
    """Fisher's expansion about the normal quantile, within 1 % from three degrees of freedom."""
    z = statistics.NormalDist().inv_cdf(0.975)
    terms = [z, (z**3 + z) / 4, (5 * z**5 + 16 * z**3 + 3 * z) / 96,
             (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384]
    return float(sum(term / freedom**power for power, term in enumerate(terms)))


def over_sample(values: Sequence[float]) -> Estimate:
    """The mean of a design from a sample of its plants."""
    if len(values) < 4:
        raise ValueError("an interval over plants needs four of them")
    error = statistics.stdev(values) / math.sqrt(len(values))
    return Estimate(statistics.mean(values), _student_quantile(len(values) - 1) * error)


def over_fixed_plants(estimates: Sequence[Estimate]) -> Estimate:
    """The mean of just these plants. They share a seed, so their errors may not cancel."""
    return Estimate(*(statistics.mean(column) for column in zip(*estimates)))


def ratio_of_means(values: Sequence[float], bases: Sequence[float]) -> Estimate:
    """The values' mean over the bases' mean, less 1, with its interval by the delta method."""
    ratio = sum(values) / sum(bases)
    residuals = over_sample([value - ratio * base for value, base in zip(values, bases)])
    return Estimate(ratio - 1, residuals.half_width / statistics.mean(bases))
