"""All the signs of error in a treebank, as one ranked list."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import chain
from typing import NamedTuple

from parser.core.gold import can_teach
from parser.core.languages import guess_language
from parser.core.progress import Progress
from parser.spotting import findings
from parser.spotting.disagreements import disagreements
from parser.spotting.findings import Finding, Fix, Kind, Place
from treebank import Scheme, Tree, infer_scheme

SHARD = 150_000  # words that are cross-validated together, which bounds memory
_CERTAIN = ("scheme", "rejected")  # these count even where the models see nothing wrong


class Suspect(NamedTuple):
    sentence: int  # the tree's index
    word: int
    score: float  # above 0, another analysis is likelier than the annotated one
    kinds: tuple[Kind, ...]
    reasons: tuple[str, ...]  # the weightiest first
    fix: Fix | None
    usual: str  # the usual analysis, if one is known
    examples: tuple[Place, ...]  # of the usual analysis


def find_suspects(
    trees: Iterable[Tree],
    *,
    scheme: Scheme | None = None,
    language: str | None = None,
    rejected: Collection[str] = (),
    least: float = float("-inf"),
    progress: Callable[[float, str], None] | None = None,
) -> list[Suspect]:
    """Each word whose score is `least` or more, most suspect first.

    `rejected` DIG rules, as the DIG file writes them, put all their uses at the top.
    """
    trees = list(trees)
    scheme = scheme or infer_scheme(trees)
    language = language or guess_language(map(scheme.text, trees[:1000]))
    stage = Progress(progress or (lambda fraction, message: None), message="Looking for errors")
    signs: defaultdict[Place, list[Finding]] = defaultdict(list)
    for finding in chain(
        findings.against_the_scheme(trees, scheme),
        findings.against_the_grammar(trees, scheme, rejected),
        findings.annotated_differently(trees),
        findings.segmented_differently(trees, scheme),
    ):
        signs[finding.place].append(finding)

    judged = [i for i, t in enumerate(trees) if can_teach(t)]
    shards = -(-sum(len(trees[i].words) for i in judged) // SHARD)
    opinions = chain.from_iterable(
        disagreements(
            {i: trees[i] for i in judged[shard::shards]},
            scheme,
            language,
            stage.part(shard / shards, (shard + 1) / shards),
        )
        for shard in range(shards)
    )
    unjudged = (
        Finding((i, word), "tag", -10.0, "Its tree is too long or incomplete to judge.")
        for i in sorted(set(range(len(trees))) - set(judged))
        for word in range(1, len(trees[i].words) + 1)
    )
    suspects = (_weigh(each, signs.get(each.place, [])) for each in chain(opinions, unjudged))
    return sorted((s for s in suspects if s.score >= least), key=lambda s: (-s.score, *s[:2]))


def _weigh(opinion: Finding, signs: list[Finding]) -> Suspect:
    score = opinion.weight
    if any(sign.kind in _CERTAIN for sign in signs):
        score = max(score, 0.0)
    elif any(sign.kind == "segmentation" for sign in signs):
        score = max(score, -0.5)  # the models take the words as given
    found = sorted([*signs, opinion], key=lambda finding: -finding.weight)
    told = [each for each in found if each is found[0] or each.weight > 0]
    remedy = next((each for each in found if each.fix), found[0])
    return Suspect(
        *opinion.place,
        score + sum(sign.weight for sign in signs),
        tuple(dict.fromkeys(each.kind for each in told)),
        tuple(each.reason for each in told),
        remedy.fix,
        remedy.usual,
        remedy.examples,
    )
