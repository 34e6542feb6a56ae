"""Fit a decay with SQUARE as a CDC 6400 would have, and show the end of its printout."""

import numpy as np

import fanfold

times = np.array([0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0])
counts = np.array([3.02, 1.79, 1.21, 0.84, 0.70, 0.54, 0.52])


def residuals(x):
    amplitude, rate, background = x
    return amplitude * np.exp(-rate * times) + background - counts


result = fanfold.least_squares(residuals, [1, 1, 1], machine="cdc6400")
print(*result.printout.splitlines()[-20:], sep="\n")
print(result.message)
print("amplitude {:.3f}, rate {:.3f}, background {:.3f}".format(*result.x))
