"""Nanoseconds an element to convert arrays of IBM words, as JSON.

Usage: python benchmarks/conversions.py fanfold|ibm2ieee. It stands alone because ibm2ieee needs NumPy 1.
"""

import json
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

COUNT = 1_000_000


def cases(library: str) -> dict[str, Callable[[], object]]:
    chance = np.random.default_rng(1)
    signs, characteristics = chance.integers(0, 2, COUNT), chance.integers(56, 72, COUNT)
    fractions = chance.integers(1 << 52, 1 << 56, COUNT).astype(np.uint64)
    long = (signs << 7 | characteristics).astype(np.uint64) << np.uint64(56) | fractions
    short = (long >> np.uint64(32)).astype(np.uint32)
    if library == "ibm2ieee":
        from ibm2ieee import ibm2float32, ibm2float64

        return {"32 to": partial(ibm2float32, short), "64 to": partial(ibm2float64, long)}

    import fanfold

    single, double = fanfold.machine("ibm370").single, fanfold.machine("ibm370").double
    floats32, floats64 = single.array_from_words(short).to_floats(np.float32), chance.normal(size=COUNT)
    return {
        "32 to": lambda: single.array_from_words(short).to_floats(np.float32),
        "64 to": lambda: double.array_from_words(long).to_floats(),
        "32 from": partial(single.array_from_floats, floats32),
        "64 from": partial(double.array_from_floats, floats64),
    }


if __name__ == "__main__":
    seconds = {
        name: min(timeit.repeat(case, timer=time.process_time, number=3, repeat=15)) / 3
        for name, case in cases(sys.argv[1]).items()
    }
    print(json.dumps({name: each / COUNT * 1e9 for name, each in seconds.items()}))
