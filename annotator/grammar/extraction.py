"""The job that brings the grammar up to the sentences' current revisions."""

from collections import Counter, defaultdict
from typing import Any

from django.db.models import F, QuerySet

from annotator.corpus.models import FINISHED, Document, Sentence
from annotator.corpus.queries import batches, sentences_of
from annotator.grammar.models import Order, Rule, Use
from annotator.jobs.runner import Run
from annotator.projects.access import lock
from annotator.projects.models import Project
from treebank.dig import ElementaryTree, elementary_trees

BATCH = 100

Found = list[tuple[int, ElementaryTree]]  # with their sentence's id


def update_grammar(run: Run) -> None:
    scheme = run.project.scheme
    stale = sentences_of(run.project, with_joined=True).filter(extracted__lt=F("revision"))
    total = stale.count()
    for number, batch in enumerate(batches(stale, BATCH)):
        run.report(min(1, number * BATCH / max(total, 1)), "Extracting elementary trees")
        found = [
            (sentence.pk, elementary)
            for sentence in batch
            if sentence.status in FINISHED
            for elementary in elementary_trees(sentence.tree, scheme)
        ]
        with run.writing():
            lock(run.project)
            _replace_uses(run.project, batch, found)
    run.finish("The grammar is up to date.")


def withdraw(document: Document) -> None:
    """Take its trees out of the grammar until it is listed again. The caller holds the lock."""
    _recount(removed=Use.objects.filter(sentence__document=document), added=[])
    document.sentences.update(extracted=0)


def _recount(removed: QuerySet[Use], added: list[int]) -> None:
    """Delete these uses, and count new ones of the orders with these ids."""
    changes = Counter(added)
    changes.subtract(removed.values_list("order_id", flat=True))
    removed.delete()
    for change, ids in _by_value(changes).items():
        Order.objects.filter(pk__in=ids).update(count=F("count") + change)


def _replace_uses(project: Project, batch: list[Sentence], found: Found) -> None:
    # A document may have gone to the trash since the batch was read.
    trashed = set(project.documents.exclude(deleted=None).values_list("pk", flat=True))
    batch = [sentence for sentence in batch if sentence.document_id not in trashed]
    kept = {sentence.pk for sentence in batch}
    found = [each for each in found if each[0] in kept]
    order_ids = _order_ids(project, [elementary for _, elementary in found])
    _recount(removed=Use.objects.filter(sentence__in=batch), added=order_ids)
    Use.objects.bulk_create(
        Use(order_id=order_id, sentence_id=sentence_id, word=elementary.word, form=elementary.form)
        for order_id, (sentence_id, elementary) in zip(order_ids, found, strict=True)
    )
    # The revision that was read: a sentence saved since then stays stale.
    for revision, ids in _by_value({sentence.pk: sentence.revision for sentence in batch}).items():
        Sentence.objects.filter(pk__in=ids).update(extracted=revision)


def _order_ids(project: Project, trees: list[ElementaryTree]) -> list[int]:
    """The id of each one's order, making the rules and orders that are new."""
    keys = [(tree.rule, tree.exact_order) for tree in trees]
    examples = dict(zip(keys, trees, strict=True))
    known = project.rules.filter(text__in={rule for rule, _ in examples})
    rules = dict(known.values_list("text", "pk"))
    new_rules = {
        rule: Rule(project=project, head=tree.tag, type=tree.type, text=rule)
        for (rule, _), tree in examples.items()
        if rule not in rules
    }
    rules |= {rule.text: rule.pk for rule in Rule.objects.bulk_create(new_rules.values())}

    rows = Order.objects.filter(rule__in=rules.values()).values_list("rule__text", "exact", "pk")
    orders = {(rule, order): pk for rule, order, pk in rows}
    new_orders = {
        (rule, order): Order(
            rule_id=rules[rule], exact=order, relaxed=tree.order, nodes=_nodes(tree)
        )
        for (rule, order), tree in examples.items()
        if (rule, order) not in orders
    }
    Order.objects.bulk_create(new_orders.values())
    orders |= {key: order.pk for key, order in new_orders.items()}
    return [orders[key] for key in keys]


def _nodes(tree: ElementaryTree) -> list[dict[str, Any]]:
    """Its nodes in word order, to be drawn as a small tree."""
    ids = {word: place for place, word in enumerate(tree.words, 1)}
    rows = {slot.word: (slot.tag, ids[tree.word], slot.relation) for slot in tree.complements}
    rows[tree.word] = (tree.tag, 0, "")
    if governor := tree.governor:
        rows[governor.word] = (governor.tag, 0, "")
        rows[tree.word] = (tree.tag, ids[governor.word], governor.relation)
    return [
        {"tag": tag, "head": head, "relation": relation, "anchor": word == tree.word}
        for word, (tag, head, relation) in sorted(rows.items())
    ]


def _by_value(values: dict[int, int]) -> dict[int, list[int]]:
    """Lets one UPDATE serve all the rows that get the same value."""
    keys = defaultdict(list)
    for key, value in values.items():
        keys[value].append(key)
    return keys
