"""Find the matches of a Grew request in a treebank."""

import argparse
from collections.abc import Iterator, Sequence

from annotator.cli import inputs
from annotator.cli.output import add_output_option, write_text
from treebank import Corpus, Matches, RequestError, Tree, TreebankError, infer_scheme, search


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("request", metavar="REQUEST", help="such as 'pattern { X [upos=VERB] }'")
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--count", action="store_true", help="write only the number of matches")
    shown.add_argument("--group", action="append", metavar="KEY", help="count by X.upos, e.label…")
    parser.add_argument("--seconds", type=inputs.count, default=20, help="time limit; default: 20")
    add_output_option(parser)
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    scheme = inputs.chosen_scheme(options)
    trees = inputs.load_treebank(options.file, options, scheme)
    corpus = Corpus(trees, scheme or infer_scheme(trees))
    try:
        matches = search(corpus, options.request, seconds=options.seconds)
    except RequestError as error:
        line = options.request.split("\n")[error.line - 1] if error.line else ""
        shown = f"{line}\n    {'^':>{error.column}}" if error.column else ""
        raise TreebankError(str(error), "the request", text=shown) from None
    if options.count:
        write_text(options.output, [f"{len(matches)}\n"])
    elif options.group:
        groups = matches.groups(options.group).most_common()
        rows = ([str(count), *(value or "_" for value in values)] for values, count in groups)
        write_text(options.output, ("\t".join(row) + "\n" for row in rows))
    else:
        write_text(options.output, _rows(matches, trees))


def _rows(matches: Matches, trees: Sequence[Tree]) -> Iterator[str]:
    for place, ids in matches:
        forms = ["__0__", *(word.form for word in trees[place].words)]
        cells = (f"{name}={word}:{forms[word]}" for name, word in ids.items())
        yield "\t".join([inputs.sentence_id(trees[place], place + 1), *cells]) + "\n"
