"""Progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    """A bar in a terminal. A log gets a line for each tenth of the work instead."""
    from tqdm import tqdm

    layout = "{percentage:3.0f}%|{bar:30}| {elapsed} {desc}"
    with tqdm(total=1, bar_format=layout, leave=False, disable=None) as bar:
        tenths = 0

        def report(fraction: float, message: str) -> None:
            nonlocal tenths
            if not bar.disable:
                bar.set_description_str(message, refresh=False)
                bar.update(min(fraction, 1) - bar.n)
            elif int(10 * fraction) > tenths:
                tenths = int(10 * fraction)
                print(f"{fraction:4.0%} {message}", file=sys.stderr)

        yield report
