"""From trees to a model."""

import os
from collections.abc import Callable, Collection, Iterable

from parser.core.gold import can_teach, lay_out
from parser.core.inventory import Inventory
from parser.core.kernel import one_thread
from parser.core.languages import guess_language, word_list
from parser.core.lexicon import build_lexicon, with_dictionary
from parser.core.progress import Progress
from parser.core.spelling import word_keys
from parser.encoder.pretrained import Encoder
from parser.encoder.sentences import SentenceEncoder
from parser.model import Model
from parser.model_file import as_stored
from parser.morphology.multiword import Expansions
from parser.presets import PRESETS
from parser.related import lay_out_related, sampled, with_borrowed_labels
from parser.search.dig import extract_dig_arcs
from parser.search.preset import TrainingSet
from treebank import Dictionary, Scheme, Tree, TreebankError, infer_scheme

FEWEST_TREES = 10


def train(
    trees: Iterable[Tree],
    *,
    scheme: Scheme | None = None,
    language: str | None = None,
    preset: str = "default",
    dictionary: Dictionary | None = None,
    tagged: Iterable[Tree] = (),
    rejected: Collection[str] = (),
    progress: Callable[[float, str], None] | None = None,
    encoder: str | os.PathLike[str] | Encoder | None = None,
    related: Iterable[Iterable[Tree]] = (),
) -> Model:
    """Learn from the complete trees. `tagged` sentences teach words and tags alone.

    `rejected` DIG rules, as the DIG file writes them, support no arc.
    `progress` gets the fraction done and the stage's name, and may raise to stop the training.
    `encoder` is a pretrained model's hub name or folder. `related` holds other treebanks, in any
    language. With both, there need be no complete tree.
    """
    if preset not in PRESETS:
        raise TreebankError(f'there is no preset "{preset}": choose from {", ".join(PRESETS)}')
    stages = Progress(progress or (lambda fraction, message: None))
    stages.report(0.0, "Reading trees")
    given, others = list(trees), sampled([list(each) for each in related])
    complete = list(filter(can_teach, given))
    if [] in others:
        raise TreebankError(f"related treebank {others.index([]) + 1} has no complete tree")
    if (encoder or others) and not PRESETS[preset].transfers:
        raise TreebankError(f"the {preset} preset takes no encoder and no related treebank")
    if len(complete) < FEWEST_TREES and not (encoder and others):
        raise TreebankError(
            f"training needs at least {FEWEST_TREES} complete trees, and found {len(complete)} "
            f"among {len(given)} sentences. With fewer, it needs an encoder and a related treebank"
        )
    scheme = scheme or infer_scheme(complete or others[0])
    language = language or guess_language(map(scheme.raw_text, complete or given))
    extra = [_in_scheme(tree, scheme) for tree in tagged if tree.words]

    inventory = Inventory.of(complete, extra, scheme)
    if len(complete) < FEWEST_TREES:
        inventory = with_borrowed_labels(inventory, others, scheme)
    forms = list({word.form for tree in complete + extra for word in tree.words})
    lexicon = build_lexicon(word_list(language), word_keys(forms), inventory.tags)
    own = [lay_out(tree, scheme, inventory) for tree in complete + extra]
    borrowed = [lay_out_related(each, scheme, inventory) for each in others]

    with one_thread():
        encoding, begun = None, 0.02
        if encoder:
            if not isinstance(encoder, Encoder):
                encoder = Encoder(encoder, progress=stages.part(0, 0.1).show)
            sentences = [[gold.sentence for gold in each] for each in (own, *borrowed)]
            stage = stages.part(0.1, begun := 0.3, "Encoding sentences")
            encoding = SentenceEncoder.fit(encoder, sentences, stage)
        data = TrainingSet(
            trees=own[: len(complete)],
            tagged=own[len(complete) :],
            related=[gold for each in borrowed for gold in each],
            inventory=inventory,
            lexicon=with_dictionary(lexicon, dictionary or {}, inventory.tags),
            dig=extract_dig_arcs(complete, scheme, inventory.tags, rejected),
            width=encoding.width if encoding else 0,
        )
        fields = PRESETS[preset].train(data, stages.part(begun, 1)).to_fields()
    parser = PRESETS[preset].from_fields(as_stored(fields), data.width)
    return Model(scheme, language, preset, parser, Expansions.of(complete), encoding)


def _in_scheme(tree: Tree, scheme: Scheme) -> Tree:
    """`word/tag` text does not say which column its tags belong in."""
    return tree.with_words(
        word if scheme.tag(word) != "_" else scheme.with_tag(word, max(word[2:4], key="_".__ne__))
        for word in tree.words
    )
