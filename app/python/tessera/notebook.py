"""What a notebook shows: progress, and the player."""
import html
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .results import optional

Progress = Callable[[float], object]

_PATIENCE = 0.5
_PAUSE = 0.2


def _is_open() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


@contextmanager
def reporting(choice: bool | Progress, end: float, unit: str) -> Iterator[Progress | None]:
    """Yields the progress callback, or None. True means a bar, shown in a notebook once the work has taken a while."""
    if callable(choice) or not choice or not _is_open():
        yield choice if callable(choice) else None
        return
    shown: Any = None
    due = time.monotonic() + _PATIENCE

    def show(text: str) -> None:
        nonlocal shown
        content = {"text/html": text, "text/plain": ""}
        if shown is None:
            shown = optional("IPython.display").display(content, raw=True, display_id=True)
        else:
            shown.update(content, raw=True)

    def report(done: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _PAUSE
            show(f'<progress max="{end}" value="{done}"></progress> {done:,.0f} of {end:,.0f} {unit}'
                 if end < float("inf") else f"<progress></progress> {done:,.0f} {unit}")

    try:
        yield report
    finally:
        if shown is not None:
            show("")


def player(export: Callable[[Path], object]) -> str:
    """The web page that `export` writes, in a frame of its own."""
    with tempfile.TemporaryDirectory() as folder:
        export(page := Path(folder) / "run.html")
        return (f'<iframe sandbox="allow-scripts" style="width:100%;height:600px;border:0" title="Tessera run" '
                f'srcdoc="{html.escape(page.read_text(encoding="utf-8"))}"></iframe>')
