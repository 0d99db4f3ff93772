"""Other treebanks, made fit to learn from. Their words, and labels that are not ours, stay out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from parser.core.gold import Gold, can_teach, lay_out
from parser.core.inventory import Inventory
from treebank import Scheme, Tree, TreebankError, infer_scheme
from treebank.scheme import base_relation

MOST_WORDS = 40_000  # of all of them together, which bounds the time and memory that they add


def sampled(treebanks: Sequence[list[Tree]]) -> list[list[Tree]]:
    """Complete trees, in equal shares of MOST_WORDS. What a small treebank leaves, others get."""
    treebanks = [list(filter(can_teach, trees)) for trees in treebanks]
    sizes = [np.array([len(tree.words) for tree in trees], np.int64) for trees in treebanks]
    samples, room = list(treebanks), MOST_WORDS
    for done, i in enumerate(np.argsort([each.sum() for each in sizes], kind="stable").tolist()):
        order = np.random.default_rng(0).permutation(len(sizes[i]))
        fitting = np.searchsorted(sizes[i][order].cumsum(), room // (len(sizes) - done), "right")
        chosen = np.sort(order[: max(fitting, 1)])
        samples[i], room = [treebanks[i][n] for n in chosen], room - sizes[i][chosen].sum()
    return samples


def with_borrowed_labels(
    inventory: Inventory, treebanks: Sequence[Sequence[Tree]], scheme: Scheme
) -> Inventory:
    """For a project with too few trees to show its labels: add those of its scheme that the
    related treebanks use, without their subtypes."""
    words = [word for trees in treebanks for tree in trees for word in tree.words]
    used_tags = Counter(map(scheme.tag, words)).most_common()
    used = Counter(_listed_relation(word.relation, scheme) for word in words).most_common()
    tags = [tag for tag, _ in used_tags if tag in scheme.tags]
    relations = [relation for relation, _ in used if relation in scheme.relations]
    if not tags or not set(relations) - {scheme.root_relation}:
        raise TreebankError(
            "with fewer than ten trees, the labels must come from a related treebank, and none "
            f'uses the tags and relations of the scheme "{scheme.name}"'
        )
    tags = list(dict.fromkeys([*inventory.tags, *tags, *filter(None, [scheme.space_tag])]))
    general = list(dict.fromkeys(map(scheme.general_tag, tags)))
    return replace(
        inventory,
        tags=tags,
        general_tags=[general.index(scheme.general_tag(tag)) for tag in tags],
        relations=list(dict.fromkeys([*inventory.relations, inventory.root_relation, *relations])),
    )


def _listed_relation(relation: str, scheme: Scheme) -> str:
    return relation if relation in scheme.relations else base_relation(relation)


def lay_out_related(trees: Sequence[Tree], scheme: Scheme, inventory: Inventory) -> list[Gold]:
    """A subtype that we do not use counts as its plain relation. Other strange labels are -1."""
    numbers, theirs = inventory.relation_numbers, infer_scheme(trees)
    golds = []
    for tree in trees:
        tags = [inventory.tag_numbers.get(scheme.tag(word), -1) for word in tree.words]
        names = [word.relation for word in tree.words]
        relations = [numbers.get(name, numbers.get(base_relation(name), -1)) for name in names]
        gold = lay_out(tree, theirs, inventory)
        golds.append(gold._replace(tags=np.array(tags), relations=np.array(relations)))
    return golds
