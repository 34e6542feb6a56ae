"""Estimate the weights of a mixture with CONOPT, which keeps them non-negative and summing to 1."""

import numpy as np

import fanfold

means = np.array([-2.0, 0.0, 2.0, 6.0])
sample = np.array([-2.6, -2.1, -1.7, -1.2, -0.4, 0.1, 0.3, 0.8, 1.1, 1.6, 1.9, 2.2, 2.4, 2.9, 3.1])
densities = np.exp(-((sample[:, np.newaxis] - means) ** 2) / 2)


def gradient(weights):
    """Of minus the mean log-likelihood. CONOPT needs nothing else."""
    return -(densities.T @ (1 / (densities @ weights))) / len(sample)


result = fanfold.minimize(None, [0.25] * 4, gradient, method="conopt", machine="ibm370")
print(result.message)
print("weights", *(f"{weight:.3f}" for weight in result.x))
