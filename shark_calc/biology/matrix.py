"""Asymptotic analysis of a population projection matrix (Caswell 2001)."""

from dataclasses import dataclass

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.biology.array_checks import finite
from shark_calc.errors import AnalysisError


@dataclass(frozen=True)
class MatrixAnalysis:
    """The dominant eigenvalue and what follows from its two eigenvectors.

    `stable_structure` sums to 1, `reproductive_value` is 1 in the first class, and
    `elasticity`, which has the shape of the matrix, sums to 1.
    """

    growth_rate: float
    stable_structure: FloatArray
    reproductive_value: FloatArray
    elasticity: FloatArray


def leslie_matrix(survival: FloatArray, fecundity: FloatArray) -> FloatArray:
    """The matrix of ages 1 and over, for a census just before each year's births.

    Both schedules start at age 0. Pup survival is part of the first row.
    """
    matrix = np.diag(survival[1:-1], k=-1)
    matrix[0] = survival[0] * fecundity[1:]
    return matrix


def analyse_matrix(matrix: FloatArray) -> MatrixAnalysis:
    """Lambda, w, v and the elasticities e_ij = a_ij v_i w_j / (lambda v.w).

    Examples
    --------
    >>> round(analyse_matrix(np.array([[1.0, 4.0], [0.5, 0.0]])).growth_rate, 9)
    2.0
    """
    matrix = finite("matrix", matrix, 2)
    if not matrix.size or matrix.shape[0] != matrix.shape[1]:
        raise AnalysisError(f"The matrix has the shape {matrix.shape}. Give a square one.")
    growth_rate, structure = _dominant(matrix)
    if growth_rate <= 0:
        raise AnalysisError("No class of the matrix reproduces. Check maturity and litter size.")
    value = _dominant(matrix.T)[1]
    elasticity = matrix * np.outer(value, structure) / (growth_rate * value @ structure)
    return MatrixAnalysis(growth_rate, structure / structure.sum(), value / value[0], elasticity)


def _dominant(matrix: FloatArray) -> tuple[float, FloatArray]:
    values, vectors = np.linalg.eig(matrix)
    largest = np.argmax(values.real)
    return float(values[largest].real), np.abs(vectors[:, largest])
