"""The job that tells what an upload holds. It stores nothing but that account."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from itertools import islice
from typing import Any

from annotator.corpus.models import DocumentKind
from annotator.exchange.intake import NEW_PARAGRAPH, Content, Intake, Judge
from annotator.exchange.models import UploadedFile
from annotator.jobs.runner import Run
from treebank import Scheme, TreebankError

FIRST_SENTENCES = 5
LISTED_FLAGS = 20
LISTED_FAULTS = 1_000
SPLIT_CHARACTERS = 300_000  # the most that can be corrected in the preview


@dataclass
class Fault:
    file: str
    line: int | None
    text: str
    cause: str

    @classmethod
    def of(cls, error: TreebankError) -> "Fault":
        return cls(error.file, error.line or None, error.text, error.cause)


@dataclass
class Preview:
    format: str = ""
    encoding: str = ""
    kind: str = ""
    sentences: int = 0
    words: int = 0
    flagged: int = 0
    unreadable: int = 0
    error: Fault | None = None  # why none of the file can be imported
    faults: list[Fault] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    first: list[str] = field(default_factory=list)
    split: str | None = None

    @property
    def size(self) -> int:
        """What the file would add: sentences, or a dictionary's words."""
        if self.error:
            return 0
        return self.words if self.kind == DocumentKind.DICTIONARY else self.sentences


def preview_upload(run: Run) -> None:
    previews = survey(Intake(run), share=1)
    with run.writing():
        run.finish("Waiting for you to import or discard it.", **totals(previews))


def totals(previews: list[Preview]) -> dict[str, Any]:
    return {
        name: sum(getattr(preview, name) for preview in previews if not preview.error)
        for name in ("sentences", "words", "flagged")
    } | {"unreadable": sum(preview.unreadable for preview in previews)}


def survey(intake: Intake, share: float) -> list[Preview]:
    """Preview each file, within that share of the progress bar."""
    judge, previews = Judge(intake), []
    for number, file in enumerate(intake.files):

        def report(progress: float, number: int = number, name: str = file.name) -> None:
            intake.run.report(share * (number + progress) / len(intake.files), f"Checking {name}")

        preview = Preview()
        try:
            _fill(preview, Content(intake, file), intake.scheme, judge, report)
            if not preview.size:
                raise TreebankError("there is nothing in the file to import", file.name)
        except TreebankError as error:
            preview.error = Fault.of(error)
        with intake.run.writing():
            UploadedFile.objects.filter(pk=file.pk).update(preview=asdict(preview))
        previews.append(preview)
    return previews


def _fill(
    preview: Preview,
    content: Content,
    scheme: Scheme,
    judge: Judge,
    report: Callable[[float], None],
) -> None:
    reading = content.reading
    preview.format, preview.encoding, preview.kind = reading.format, reading.encoding, content.kind
    if content.kind == DocumentKind.DICTIONARY:
        entries = reading.dictionary(skip_unreadable=True)
        preview.words = len(entries)
        first = islice(entries.items(), FIRST_SENTENCES)
        preview.first = [" ".join((word, *tags)) for word, tags in first]
    else:
        for tree in content.storable_trees():
            report(reading.progress)
            preview.sentences += 1
            preview.words += len(tree.words)
            if preview.sentences <= FIRST_SENTENCES:
                preview.first.append(tree.comment("text") or scheme.text(tree))
            if content.kind == DocumentKind.TREEBANK and (fault := judge.fault(tree)):
                preview.flagged += 1
                if preview.flagged <= LISTED_FLAGS:
                    preview.flags.append(f"Sentence {preview.sentences}: {fault.message}")
    preview.unreadable = content.fault_count
    preview.faults = [Fault.of(fault) for fault in content.faults[:LISTED_FAULTS]]
    preview.warnings = list(reading.warnings)
    if reading.format == "paragraphs":
        preview.split = content.split or _split(content)


def _split(content: Content) -> str | None:
    lines, length = [], 0
    for tree in content.trees():
        lines.append("\n" * (NEW_PARAGRAPH in tree.comments) + f"{tree.comment('text')}\n")
        if (length := length + len(lines[-1])) > SPLIT_CHARACTERS:
            return None
    # Correcting a text that lacks its unreadable lines would drop them unasked.
    return None if content.reading.fault_count else "".join(lines).lstrip("\n")
