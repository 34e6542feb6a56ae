"""Run 1960s and 70s numerical FORTRAN on the arithmetic it was written for.

The names in `__all__` are the public interface. Each is imported on first use, to keep start-up short.
"""

from importlib import import_module

__version__ = "0.1.0"

_HOMES = {
    "fanfold.emulation.errors": ("FanfoldError", "InputError", "RunError"),
    "fanfold.emulation.machine": ("Machine",),
    "fanfold.emulation.machines": ("machine", "machine_names", "register_machine"),
    "fanfold.emulation.number": ("Number",),
    "fanfold.emulation.traps": ("Trap", "watching"),
    "fanfold.emulation.formats": ("Printer",),
    "fanfold.decks": ("run", "check"),
    "fanfold.solvers": ("least_squares", "root", "minimize"),
    "fanfold.studies.comparison": ("compare",),
    "fanfold.studies.divergence": ("diverge",),
    "fanfold.studies.identification": ("identify",),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(home), name)
            return globals()[name]
    raise AttributeError(f"module 'fanfold' has no attribute {name!r}")
