"""Adam (Kingma and Ba, 2015) with weight decay, and dropout, for the networks' dense weights."""

from collections.abc import Sequence
from math import prod

import numpy as np

from parser.core.kernel import Floats, kernel


class Adam:
    """Trains the arrays in place. `shares` scale the learning rate of each."""

    def __init__(self, weights: Sequence[Floats], shares: Sequence[float], decay: float) -> None:
        self._weights, self._shares, self._decay = weights, shares, decay
        self._moments = [np.zeros((3, each.size), np.float32) for each in weights]

    def gather(self, gradients: Sequence[Floats]) -> None:
        for moments, gradient in zip(self._moments, gradients, strict=True):
            moments[0] += gradient.ravel()

    def step(self, rate: float) -> None:
        for weights, moments, share in zip(self._weights, self._moments, self._shares, strict=True):
            _adam(weights.ravel(), moments, rate * share, rate * self._decay)


class Dropout:
    """Masks are windows on one run of noise, since drawing each would take longer."""

    def __init__(self, share: float, random: np.random.Generator) -> None:
        self._random = random
        self._noise = (random.random(1 << 21) >= share).astype(np.float32) / np.float32(1 - share)

    def mask(self, *shape: int) -> Floats:
        if (size := prod(shape)) >= len(self._noise):
            return np.resize(self._noise, shape)
        begin = self._random.integers(len(self._noise) - size)
        return self._noise[begin : begin + size].reshape(shape)


@kernel
def _adam(weights: Floats, moments: Floats, rate: float, decay: float) -> None:
    """A step along the gathered gradient in `moments[0]`, which it clears."""
    slope, mean, square = moments[0], moments[1], moments[2]
    step, kept = np.float32(rate), np.float32(1 - decay)
    for i in range(len(weights)):
        mean[i] += np.float32(0.1) * (slope[i] - mean[i]) + np.float32(1e-20)  # never denormal
        square[i] += np.float32(0.02) * (slope[i] * slope[i] - square[i]) + np.float32(1e-14)
        weights[i] = kept * weights[i] - step * mean[i] / np.sqrt(square[i])
        slope[i] = 0
