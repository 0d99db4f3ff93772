"""Progress reports from work that has stages within stages."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

Step = TypeVar("Step")


class Progress(NamedTuple):
    report: Callable[[float, str], None]
    begin: float = 0.0
    size: float = 1.0
    message: str = ""

    def part(self, begin: float, end: float, message: str = "") -> "Progress":
        size = self.size * (end - begin)
        return Progress(self.report, self.begin + self.size * begin, size, message or self.message)

    def show(self, fraction: float, message: str) -> None:
        self.report(self.begin + self.size * fraction, message)

    def over(self, steps: Sequence[Step]) -> Iterator[Step]:
        """Yield the steps, reporting up to 50 times."""
        for done, step in enumerate(steps):
            if done % (len(steps) // 50 + 1) == 0:
                self.show(done / len(steps), self.message)
            yield step
