"""Train a parser on a treebank, and write the model."""

import argparse
from itertools import chain

from annotator.cli import inputs
from annotator.cli.output import output
from annotator.cli.progress import progress_bar
from treebank import Scheme, Tree, TreebankError, infer_scheme, is_complete
from treebank.dictionary import build_dictionary
from treebank.errors import EmptyFileError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("treebank", metavar="TREEBANK")
    parser.add_argument("-o", "--output", metavar="MODEL", required=True)
    parser.add_argument("--preset", choices=("default", "thesis"), default="default")
    parser.add_argument("--language", metavar="CODE", help="such as th; default: inferred")
    parser.add_argument("--dictionary", metavar="F", help="words, with or without their tags")
    parser.add_argument("--tagged", metavar="F", help="more tagged sentences, as word/tag text")
    parser.add_argument(
        "--encoder",
        metavar="NAME|FOLDER",
        help="a pretrained BERT or RoBERTa model, by its hub name or its folder; "
        "FacebookAI/xlm-roberta-base is recommended",
    )
    parser.add_argument(
        "--related",
        metavar="F",
        action="append",
        default=[],
        help="another treebank to learn from, in any language; may be repeated. With an encoder "
        "too, TREEBANK may have under ten trees, or be raw text, or be empty",
    )
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    scheme = inputs.chosen_scheme(options)
    related = [_related(path, options) for path in options.related]
    load = _any_sentences if related and options.encoder else inputs.load_treebank
    trees = load(options.treebank, options, scheme)
    scheme = scheme or infer_scheme([tree for tree in trees if tree.words] or chain(*related))
    encoding, skip = options.encoding, options.skip_unreadable
    entries: list[tuple[str, tuple[str, ...]]] = []
    tagged: list[Tree] = []
    if options.dictionary:
        for reading in inputs.readings(options.dictionary, encoding=encoding, scheme=scheme):
            entries += reading.dictionary(skip_unreadable=skip).items()
    if options.tagged:
        for reading in inputs.readings(options.tagged, encoding=encoding, scheme=scheme):
            if reading.format in ("text", "dictionary"):
                reading.format = "tagged"  # so that the message names the line without tags
            tagged += reading.trees(skip_unreadable=skip)

    from parser import EncoderError, train  # loads numba, which the other tools should not wait for

    with output(options.output) as file, progress_bar() as progress:
        try:
            model = train(
                trees,
                scheme=scheme,
                language=options.language,
                preset=options.preset,
                dictionary=build_dictionary(entries),
                tagged=tagged,
                progress=progress,
                encoder=options.encoder,
                related=related,
            )
        except EncoderError:
            raise
        except TreebankError as error:
            raise TreebankError(error.cause, options.treebank) from None
        file.write(model.to_bytes())
    if incomplete := sum(not is_complete(tree) for tree in trees if tree.words):
        inputs.warn(f"{options.treebank}: sentences with no complete tree to learn: {incomplete}")


def _any_sentences(path: str, options: argparse.Namespace, scheme: Scheme | None) -> list[Tree]:
    try:
        return inputs.load_sentences(path, options, scheme)
    except EmptyFileError as error:
        if error.file != path:  # one file of a zip, whose other files must not be lost
            raise
    if not options.language:
        raise TreebankError("the file is empty, so name its language with --language", path)
    return []


def _related(path: str, options: argparse.Namespace) -> list[Tree]:
    """Its format and encoding are recognised: `--from` and `--encoding` are the project's own."""
    plain = argparse.Namespace(format=None, encoding=None, skip_unreadable=options.skip_unreadable)
    if not any(map(is_complete, trees := inputs.load_treebank(path, plain, None))):
        raise TreebankError("it has no complete tree to learn from", path)
    return trees
