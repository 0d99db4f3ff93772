"""A chart is cubic in time and square in memory, so a long sentence is parsed in parts."""

import numpy as np

from parser.core.sentence import Reading, Sentence
from parser.search.pins import join_tree, pinned_heads
from parser.search.preset import Preset

MOST_WORDS, MOST_CLUSTERS = 250, 500


def readings_of_any_length(
    preset: Preset, sentence: Sentence, k: int, pipeline: bool
) -> list[Reading]:
    """A sentence that is parsed in parts gets one reading."""
    most = MOST_WORDS if len(sentence.given) == len(sentence.pieces) else MOST_CLUSTERS
    if len(sentence.pieces) <= most:
        return preset.readings(sentence, k, pipeline)
    whole = Reading([], [], [], [], np.empty((0, 4)), 0.0)
    for start, part in sentence.parts(most):
        spans, tags, heads, relations, confidence, score = preset.readings(part, 1, pipeline)[0]
        whole.heads.extend([head and head + len(whole.spans) for head in heads])
        whole.spans.extend((begin + start, end + start) for begin, end in spans)
        whole.tags.extend(tags)
        whole.relations.extend(relations)
        whole = whole._replace(
            confidence=np.vstack([whole.confidence, confidence]), score=whole.score + score
        )
    return [_under_one_root(sentence, whole)]


def _under_one_root(sentence: Sentence, whole: Reading) -> Reading:
    joined = join_tree(whole.heads, pinned_heads(sentence, [end for _, end in whole.spans]))
    root = whole.relations[whole.heads.index(0)]
    others = [relation for relation in whole.relations if relation != root] or [root]
    loose = "dep" if "dep" in sentence.scheme.relations else max(others, key=others.count)
    for word, (head, proposed) in enumerate(zip(joined, whole.heads, strict=True)):
        if head != proposed:
            whole.confidence[word, 2:] = 0.0
            if not (head and proposed):
                whole.relations[word] = loose if head else root
    return whole._replace(heads=joined)
