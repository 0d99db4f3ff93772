"""Train a parser on a treebank, and write the model."""

import argparse

from annotator.cli import inputs
from annotator.cli.output import output
from annotator.cli.progress import progress_bar
from treebank import Tree, TreebankError, infer_scheme, is_complete
from treebank.dictionary import build_dictionary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("treebank", metavar="TREEBANK")
    parser.add_argument("-o", "--output", metavar="MODEL", required=True)
    parser.add_argument("--preset", choices=("default", "thesis"), default="default")
    parser.add_argument("--language", metavar="CODE", help="such as th; default: inferred")
    parser.add_argument("--dictionary", metavar="F", help="words, with or without their tags")
    parser.add_argument("--tagged", metavar="F", help="more tagged sentences, as word/tag text")
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    scheme = inputs.chosen_scheme(options)
    trees = inputs.load_treebank(options.treebank, options, scheme)
    scheme = scheme or infer_scheme(trees)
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

    from parser import train  # loads numba, which the other tools should not wait for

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
            )
        except TreebankError as error:
            raise TreebankError(error.cause, options.treebank) from None
        file.write(model.to_bytes())
    if incomplete := sum(not is_complete(tree) for tree in trees):
        inputs.warn(f"{options.treebank}: sentences with no complete tree to learn: {incomplete}")
