"""What the solver functions return."""

from typing import Any

__all__ = ["Result"]

_BULKY = ("history", "printout", "x_machine", "fun_machine", "state")


class Result(dict[str, Any]):
    """A dict whose keys are also attributes, like SciPy's OptimizeResult. See docs/solvers.md."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"this result has no {name!r}; it has {', '.join(self)}") from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        shown = {name: value for name, value in self.items() if name not in _BULKY}
        width = max(map(len, shown), default=0)
        indent = "\n" + " " * (width + 2)
        lines = [f"{name:>{width}}: " + str(value).replace("\n", indent) for name, value in shown.items()]
        if len(shown) < len(self):
            lines.append(f"{'also':>{width}}: {', '.join(name for name in self if name in _BULKY)}")
        return "\n".join(lines)
