"""List a treebank's words, those most likely to be annotated wrongly first."""

import argparse

from annotator.cli import inputs
from annotator.cli.output import add_output_option, write_text
from annotator.cli.progress import progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("treebank", metavar="TREEBANK")
    parser.add_argument("--top", type=inputs.count, metavar="N", help="default: every word")
    add_output_option(parser)
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    scheme = inputs.chosen_scheme(options)
    trees = inputs.load_treebank(options.treebank, options, scheme)

    from parser import find_suspects  # loads numba, which the other tools should not wait for

    with progress_bar() as progress:
        suspects = find_suspects(trees, scheme=scheme, progress=progress)
    ids = [inputs.sentence_id(tree, n).replace("\t", " ") for n, tree in enumerate(trees, 1)]
    write_text(
        options.output,
        (
            f"{ids[each.sentence]}\t{each.word}\t{each.score:.3f}\t"
            f"{' '.join(filter(None, [*each.reasons, each.usual]))}\n"
            for each in suspects[: options.top]
        ),
    )
