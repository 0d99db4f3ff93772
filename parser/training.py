"""From trees to a model."""

from collections.abc import Callable, Collection, Iterable

from parser.gold import lay_out
from parser.inventory import Inventory
from parser.kernel import one_thread
from parser.languages import guess_language, word_list
from parser.lexicon import build_lexicon, with_dictionary
from parser.licences import extract_licences
from parser.model import Model
from parser.model_file import rounded
from parser.multiword import Expansions
from parser.presets import PRESETS
from parser.progress import Progress
from parser.spelling import word_keys
from treebank import Dictionary, Scheme, Tree, TreebankError, infer_scheme, is_complete

FEWEST_TREES = 10
LONGEST_TREE = 250  # words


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
) -> Model:
    """Learn from the complete trees. `tagged` sentences teach words and tags alone.

    `rejected` DIG rules, as the DIG file writes them, license no arc.
    `progress` gets the fraction done and the stage's name, and may raise to stop the training.
    """
    if preset not in PRESETS:
        raise TreebankError(f'there is no preset "{preset}": choose from {", ".join(PRESETS)}')
    stages = Progress(progress or (lambda fraction, message: None))
    stages.report(0.0, "Reading trees")
    given = list(trees)
    complete = [tree for tree in given if is_complete(tree) and len(tree.words) <= LONGEST_TREE]
    if len(complete) < FEWEST_TREES:
        raise TreebankError(
            f"training needs at least {FEWEST_TREES} complete trees, and found {len(complete)} "
            f"among {len(given)} sentences"
        )
    scheme = scheme or infer_scheme(complete)
    language = language or guess_language(map(scheme.text, complete))
    extra = [_in_scheme(tree, scheme) for tree in tagged if tree.words]

    inventory = Inventory.of(complete, extra, scheme)
    forms = list({word.form for tree in complete + extra for word in tree.words})
    lexicon = build_lexicon(word_list(language), word_keys(forms), inventory.tags)
    lexicon = with_dictionary(lexicon, dictionary or {}, inventory.tags)
    with one_thread():
        parser = PRESETS[preset].train(
            [lay_out(tree, scheme, inventory) for tree in complete],
            [lay_out(tree, scheme, inventory) for tree in extra],
            inventory,
            lexicon,
            extract_licences(complete, scheme, inventory.tags, rejected),
            stages.part(0.02, 1),
        )
    return Model(scheme, language, preset, rounded(parser), Expansions.of(complete))


def _in_scheme(tree: Tree, scheme: Scheme) -> Tree:
    """`word/tag` text does not say which column its tags belong in."""
    return tree.with_words(
        word if scheme.tag(word) != "_" else scheme.with_tag(word, max(word[2:4], key="_".__ne__))
        for word in tree.words
    )
