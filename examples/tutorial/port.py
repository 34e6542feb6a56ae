"""lots.f, ported to Python. It reads the same cards from standard input."""

import math
import sys

print("  LOT  FENCE FT     SQ FT")
for heading in sys.stdin:
    lot, corners = map(int, heading.split())
    if corners == 0:
        break
    numbers = [float(field) for field in next(sys.stdin).split()]
    x, y = numbers[0::2] + numbers[:1], numbers[1::2] + numbers[1:2]
    fence = area = 0.0
    for i in range(corners):
        fence += math.hypot(x[i + 1] - x[i], y[i + 1] - y[i])
        area += 0.5 * (x[i] * y[i + 1] - x[i + 1] * y[i])
    print(f"{lot:5}{fence:10.1f}{area:10.1f}")
