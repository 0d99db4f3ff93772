"""The error that bad input raises."""


class TreebankError(ValueError):
    """Bad input, with its cause and as much of its place as is known."""

    def __init__(self, cause: str, file: str = "", line: int | None = None, text: str = "") -> None:
        super().__init__(cause, file, line, text)
        self.cause = cause
        self.file = file
        self.line = line
        self.text = text

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


class EmptyFileError(TreebankError):
    """It has nothing but blank lines."""
