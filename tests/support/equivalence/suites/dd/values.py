"""What the subjects of DD share."""


def decimals(random, count, low, high):
    return [round(random.uniform(low, high), 3) for _ in range(count)]


def store(values, array):
    for index, value in enumerate(values, 1):
        array[index] = value


def driver(*cards):
    """A DRIVER that needs no labels or declarations of its own."""
    return "".join(f"      {card}\n" for card in ("SUBROUTINE DRIVER", "INCLUDE CASE", *cards, "END"))
