"""What several commands share: writing a file whole, and showing progress."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fanfold.emulation.errors import InputError


def write_file(path: str | os.PathLike[str], text: str) -> None:
    """Write the whole file or leave the old one, making its folder if need be."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if target.exists() and not target.is_file():  # a pipe or device cannot be replaced
        target.write_text(text, encoding="utf-8", errors="backslashreplace")
        return
    target = target.resolve()
    partial = target.with_name(f".fanfold-{os.getpid()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        partial.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")
        partial.replace(target)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"cannot write {path}: part of its path is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            partial.unlink()


@contextmanager
def progress(description: str) -> Iterator[Callable[[int, int | None], None]]:
    """Give `report(done, total)`, which draws a bar on standard error if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
