"""Algorithm 317 (Robinson): the kth permutation of 1 to n. The order is not lexicographic."""

from fanfold.emulation.errors import RunError
from fanfold.port.cacm.common import downto, upto
from fanfold.port.support import Array


def permute(n: int, k: int, v: Array[int]) -> None:  # L405
    """Fill v. Each digit of k, in the factorial base, counts the empty places to the right of one value."""
    for i in upto(1, n):  # L418
        v[i] = 0  # L418
    for i in downto(n, 1):  # L419
        q = k // i if k >= 0 else -(-k // i)  # L421  ALGOL's division cuts towards zero
        r = k - q * i  # L421
        x = 0  # L421
        j = n  # L421
        while True:  # L431
            if j < 1:
                raise RunError("permute ran off the start of v, because k is negative")
            if v[j] == 0:  # L427
                if x == r:  # L429
                    break  # L429
                x = x + 1  # L429
            j = j - 1  # L431
        v[j] = i  # L432
        k = q  # L432
