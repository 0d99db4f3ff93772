"""What goes wrong with a grammar that a linguist writes."""

import time

from treebank import TreebankError


class GrammarError(TreebankError):
    """A fault in a grammar's text. `line` and `column` count from 1."""

    def __init__(
        self, cause: str, file: str = "", line: int | None = None, text: str = "", column: int = 1
    ) -> None:
        super().__init__(cause, file, line, text)
        self.column = column

    def __str__(self) -> str:
        place = [self.file, f"line {self.line}, column {self.column}" if self.line else ""]
        return ": ".join(filter(None, [", ".join(filter(None, place)), self.cause]))


class LimitError(TreebankError):
    """A sentence would take more than the stated size or time."""


class Deadline:
    def __init__(self, seconds: float) -> None:
        self.seconds, self._end = seconds, time.monotonic() + seconds

    @property
    def passed(self) -> bool:
        return time.monotonic() > self._end

    def check(self) -> None:
        if self.passed:
            raise LimitError(
                f"stopped after {self.seconds:g} seconds: try a shorter sentence, fewer tags for "
                "each word, or a stricter grammar"
            )
