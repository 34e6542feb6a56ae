"""Solve one pair of equations by Brown's method on each machine, and count the digits that are right."""

import math

import fanfold


def equations(x):
    return [x[0] ** 2 + x[1] ** 2 - 4, x[0] * x[1] - 1]


truth = fanfold.root(equations, [2, 0.5], "brown", "mp:200").x_machine[0].exact()

for machine in ("ibm370", "ieee32", "ibm7094", "univac1108", "cdc6400", "ieee64"):
    x = fanfold.root(equations, [2, 0.5], "brown", machine).x_machine[0]
    print(f"{machine:10}  {x:.16f}  {-math.log10(abs(x.exact() / truth - 1)):4.1f} digits")
