"""Parse raw text or a treebank's words with a model, and write CoNLL-U."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from annotator.cli import inputs
from annotator.cli.output import add_output_option, write_text
from annotator.cli.processes import in_processes
from annotator.cli.progress import progress_bar
from treebank import Tree, TreebankError, Word, write

if TYPE_CHECKING:
    from parser import Model

_BATCH = 25  # sentences


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--input",
        choices=("raw", "words", "tagged", "partial"),
        default="raw",
        help="what to keep of the file: its characters (the default), its words, its words and "
        "tags, or every tag, head and relation that it has",
    )
    parser.add_argument("-k", type=inputs.count, metavar="N", help="write the N best trees, ranked")
    parser.add_argument(
        "--pipeline", action="store_true", help="fix the best words and tags before parsing"
    )
    parser.add_argument(
        "--jobs", type=inputs.count, metavar="N", help="processes; default: every core"
    )
    parser.add_argument(
        "--encoder",
        metavar="NAME|FOLDER",
        help="a copy of the model's encoder to use; default: the one it names",
    )
    add_output_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    data = Path(options.model).read_bytes()
    from parser import Model  # loads numba, which the other tools should not wait for

    try:
        model = Model.from_bytes(data)
    except TreebankError as error:
        raise TreebankError(error.cause, options.model) from None
    if options.input == "raw":
        sentences = inputs.load_sentences(options.file, options, model.scheme)
    else:
        sentences = inputs.load_treebank(options.file, options, model.scheme)
    write_text(options.output, _parsed(_with_encoder(model, options), sentences, options))


def _with_encoder(model: "Model", options: argparse.Namespace) -> "Model":
    from parser import Encoder, EncoderError

    if not model.encoder:
        if options.encoder:
            inputs.warn(f"{options.model} was trained without an encoder, and uses none")
        return model
    name, revision, _ = model.encoder
    try:
        with progress_bar() as progress:
            source = options.encoder or name
            encoder = Encoder(
                source, revision=revision if source == name else None, progress=progress
            )
        return model.with_encoder(encoder)
    except EncoderError as error:
        advice = "" if options.encoder else ". If a copy is elsewhere, name it with --encoder"
        raise TreebankError(error.cause + advice, options.model) from None


def _parsed(model: "Model", sentences: list[Tree], options: argparse.Namespace) -> Iterator[str]:
    def parse(batch: range) -> str:
        model.prepare(sentences[batch.start : batch.stop], input=options.input)
        named = (inputs.with_sent_id(sentences[i], i + 1) for i in batch)
        trees = [tree for sentence in named for tree in _candidates(model, sentence, options)]
        return "".join(write(trees, "conllu"))

    numbers = range(len(sentences))
    batches = [numbers[first : first + _BATCH] for first in numbers[::_BATCH]]
    with progress_bar() as progress:
        for text, batch in zip(in_processes(parse, batches, options.jobs), batches, strict=True):
            yield text
            progress(batch.stop / len(sentences), f"Parsed {batch.stop:,} of {len(sentences):,}")


def _candidates(model: "Model", sentence: Tree, options: argparse.Namespace) -> list[Tree]:
    try:
        candidates = model.parse(
            sentence, input=options.input, k=options.k or 1, pipeline=options.pipeline
        )
    except Exception as error:  # one bad sentence must not cost the whole file's work
        inputs.warn(f"{options.file}: sentence {sentence.sent_id} was not parsed: {error}")
        return [sentence.with_words(sentence.words or [Word(sentence.comment("text") or "_")])]
    if not options.k:
        return [candidates[0].tree]
    return [
        each.tree.with_comment("rank", str(rank)).with_comment("score", f"{each.score:.6f}")
        for rank, each in enumerate(candidates, 1)
    ]
