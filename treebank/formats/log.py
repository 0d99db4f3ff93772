"""What went wrong, and what was repaired, in one pass over a file."""

from treebank.errors import TreebankError

UNDECODABLE = "\0"  # stands in decoded text for bytes that are no character

_KEPT_FAULTS = 10_000
_KEPT_WARNINGS = 100
_SHOWN_CHARACTERS = 200


class Log:
    def __init__(self, file: str, *, skip: bool = False) -> None:
        self.file = file
        self.skip = skip
        self.faults: list[TreebankError] = []
        self.fault_count = 0
        self.warnings: list[str] = []

    def error(self, cause: str, line: int | None = None, text: str = "") -> TreebankError:
        shown = text[:_SHOWN_CHARACTERS].replace(UNDECODABLE, "\ufffd")
        return TreebankError(cause.replace(UNDECODABLE, "\ufffd"), self.file, line, shown)

    def fault(self, cause: str, line: int, text: str = "") -> None:
        """An unreadable line. If this returns, the reader leaves its sentence out and goes on."""
        error = self.error(cause, line, text)
        if not self.skip:
            raise error
        self.fault_count += 1
        if len(self.faults) < _KEPT_FAULTS:
            self.faults.append(error)

    def warn(self, cause: str, line: int | None = None) -> None:
        if len(self.warnings) < _KEPT_WARNINGS:
            self.warnings.append(str(self.error(cause, line)))
        elif len(self.warnings) == _KEPT_WARNINGS:
            self.warnings.append(str(self.error("further warnings are not listed")))


class LineError(Exception):
    """Why a line cannot be read, raised where its place is not known."""
