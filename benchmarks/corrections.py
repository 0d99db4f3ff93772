"""How many corrections a simulated annotator makes, with and without re-parsing.

Given the right words, it fixes the first wrong tag, head or relation from the left, until the tree
is right. Only what it sets is pinned, as in the editor.
"""

import parser
from benchmarks.public_data import trees_of
from treebank import Tree

LABELS = {"tag": "upos", "head": "head", "relation": "relation"}


def mistakes(tree: Tree, gold: Tree) -> list[tuple[int, str]]:
    return [
        (number, label)
        for number, (word, right) in enumerate(zip(tree.words, gold.words, strict=True), 1)
        for label, field in LABELS.items()
        if getattr(word, field) != getattr(right, field)
    ]


def with_reparsing(model: parser.Model, tree: Tree, gold: Tree) -> int:
    pins, corrections = {number: {"word"} for number in range(1, len(tree.words) + 1)}, 0
    while wrong := mistakes(tree, gold):
        number, label = wrong[0]
        words, field = list(tree.words), LABELS[label]
        right = getattr(gold.words[number - 1], field)
        words[number - 1] = words[number - 1]._replace(**{field: right})
        pins[number].add(label)
        tree = model.reparse(tree.with_words(words), pins)[0].tree
        corrections += 1
    return corrections


def main(model: parser.Model) -> None:
    gold = trees_of("th_tud-ud-dev")
    pairs = [(model.parse(tree, input="words")[0].tree, tree) for tree in gold]
    without = sum(len(mistakes(*pair)) for pair in pairs)
    assisted = sum(with_reparsing(model, *pair) for pair in pairs)
    print(f"{without:,} corrections without re-parsing, and {assisted:,} with it")
    print(f"{100 * (1 - assisted / without):.1f}% fewer")


if __name__ == "__main__":
    main(parser.train(trees_of("th_tud-716")))
