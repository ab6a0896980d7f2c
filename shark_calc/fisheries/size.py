"""Length classes, and ages from lengths through an age-length key."""

from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.errors import AnalysisError


def length_class(length: FloatArray, width: float) -> IntArray:
    """The number k of the class from k width up to, but not including, (k + 1) width."""
    # Rounding first keeps a length on a boundary, such as 0.3 / 0.1, out of the class below.
    return np.floor(np.round(length / width, 9)).astype(np.int64)


@dataclass(frozen=True)
class AgeLengthKey:
    """The probability of each whole age from 0, [class, age], in the length classes sampled."""

    width: float
    classes: IntArray
    probability: FloatArray

    @classmethod
    def from_aged_fish(cls, length: FloatArray, age: FloatArray, width: float) -> "AgeLengthKey":
        """The forward key: within a length class, the share of aged fish at each completed age."""
        if not len(length):
            raise AnalysisError("An age-length key needs fish with both a length and an age.")
        classes, row = np.unique(length_class(length, width), return_inverse=True)
        completed = np.floor(age).astype(np.int64)
        counts = np.zeros((len(classes), completed.max() + 1))
        np.add.at(counts, (row, completed), 1)
        return cls(width, classes, counts / counts.sum(axis=1, keepdims=True))

    def age_frequency(self, length: FloatArray) -> FloatArray:
        """Fish at each age from 0, the sum over classes of fish in the class times P(age | class).

        A class with no aged fish borrows from the nearest that has some, or equally from the two
        nearest, so that no fish is lost; `uncovered` counts those fish.
        """
        classes, count = np.unique(length_class(length, self.width), return_counts=True)
        distance = np.abs(classes[:, None] - self.classes)
        nearest = distance == distance.min(axis=1, keepdims=True)
        return count @ (nearest / nearest.sum(axis=1, keepdims=True)) @ self.probability

    def uncovered(self, length: FloatArray) -> int:
        """How many of these fish lie in a length class with no aged fish."""
        return int(np.sum(~np.isin(length_class(length, self.width), self.classes)))
