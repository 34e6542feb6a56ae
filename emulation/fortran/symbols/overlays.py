"""CDC overlays. All stay in storage, and the main program of each but the first runs as a subroutine."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from fanfold.emulation.fortran.diagnostics import Diagnostics, Refusal
from fanfold.emulation.fortran.symbols.units import UnitText
from fanfold.emulation.fortran.syntax import tree
from fanfold.emulation.fortran.syntax.walking import shape

Overlays = Mapping[tuple[int, int], str]


def is_called_overlay(text: UnitText) -> bool:
    return text.heading.kind == "PROGRAM" and text.overlay not in (None, (0, 0))


def overlay_programs(texts: Sequence[UnitText], diagnostics: Diagnostics) -> Overlays:
    called = [text for text in texts if is_called_overlay(text)]
    if called:
        diagnostics.warning(
            called[0].heading.place,
            "overlays stay in storage here: calling one again does not reload its DATA",
        )
    return {text.overlay: text.heading.name.name for text in called if text.overlay}


def without_copies(texts: Sequence[UnitText]) -> list[UnitText]:
    """Overlays that shared a routine each carried a copy of it. One serves them all."""
    first: dict[str, UnitText] = {}
    kept = []
    for text in texts:
        other = first.setdefault(text.heading.name.name, text)
        if other.overlay == text.overlay or shape(other[:2]) != shape(text[:2]):
            kept.append(text)
    return kept


def overlay_call(call: tree.Call, overlays: Overlays) -> tree.Call:
    """CALL OVERLAY (file, primary, secondary, ...) as a call of that overlay's program."""
    levels = [
        each for each in call.arguments[1:3] if isinstance(each, tree.IntegerConstant | tree.BitsConstant)
    ]
    if len(levels) != 2:
        raise Refusal(call.place, "CALL OVERLAY is supported only with constant levels")
    primary, secondary = levels[0].value, levels[1].value
    if (primary, secondary) not in overlays:
        raise Refusal(levels[0].place, f"the deck has no OVERLAY card for level ({primary:o},{secondary:o})")
    return tree.Call(call.place, tree.Name(call.name.place, overlays[primary, secondary]), ())
