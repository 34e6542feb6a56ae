"""Run DMNG in the UNIVAC 1108's arithmetic as a method of scipy.optimize.minimize."""

from scipy.optimize import minimize, rosen, rosen_der

import fanfold

result = minimize(
    rosen, [-1.2, 1], jac=rosen_der, method=fanfold.dmng, options={"machine": "univac1108", "OUTLEV": 10}
)
print(result.printout)
print(result.message)
print("minimum at {:.6f}, {:.6f}".format(*result.x))
