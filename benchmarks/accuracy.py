"""The default preset's accuracy, candidates and confidences. Arguments choose the training sets."""

import resource
import sys
import time
from itertools import accumulate, pairwise

import numpy as np

import parser
from benchmarks.public_data import conllu, official_scores, split_in_five, trees_of
from benchmarks.udpipe import UDPipe
from treebank import Scheme, Tree, read
from treebank.dictionary import build_dictionary
from treebank.evaluation import oracle

SCORED_ON = {
    "th_tud-716": "th_tud-ud-dev",
    "th_tud-ud-train": "th_tud-ud-dev",
    "naist-716": "naist-dev",
    "vi_vtb-ud-train": "vi_vtb-ud-dev",
    "grc_perseus-ud-dev": None,
    "zh_gsdsimp-ud-dev": None,
    "he_htb-ud-dev": None,
}
AGAINST_UDPIPE = ("vi_vtb-ud-train", "grc_perseus-ud-dev")


def scores(model: parser.Model, gold: list[Tree], given: str, pipeline: bool = False) -> str:
    parsed = [model.parse(tree, input=given, pipeline=pipeline)[0].tree for tree in gold]
    found = official_scores(gold, parsed)
    return " / ".join(f"{found[m]:.1f}" for m in ["Words"] * (given == "raw") + ["UAS", "LAS"])


def by_span(tree: Tree, scheme: Scheme) -> dict[object, tuple[str, object, str]]:
    """Spaces do not count, since one may lie inside a word in one tree and not in another."""
    sizes = (len("".join(word.form.split())) for word in tree.words)
    spans = [None, *pairwise([0, *accumulate(sizes)])]
    return {
        spans[i]: (scheme.tag(w), spans[w.head], w.relation) for i, w in enumerate(tree.words, 1)
    }


def calibration(model: parser.Model, gold: list[Tree], given: str) -> str:
    """Expected calibration error in ten bins, for boundaries, tags, heads and relations."""
    rows = []
    for tree in gold:
        best, expected = model.parse(tree, input=given)[0], by_span(tree, model.scheme)
        found = by_span(best.tree, model.scheme).items()
        for (span, labels), confidence in zip(found, best.confidence, strict=True):
            same = [a == b for a, b in zip(labels, expected.get(span, "???"), strict=True)]
            rows.append([*confidence, span in expected, *same[:2], same[2] if same[1] else np.nan])
    table, errors = np.array(rows, float), []
    for stated, right in zip(table.T[:4], table.T[4:], strict=True):
        stated, right = stated[~np.isnan(right)], right[~np.isnan(right)]
        gaps = np.bincount((stated * 9.999).astype(int), stated - right)
        errors.append(f"{100 * np.abs(gaps).sum() / len(right):.1f}")
    wrong = 1 - table[np.argsort(table[:, 2]), 6]
    share = 100 * wrong[: len(wrong) // 4].sum() / wrong.sum()
    return f"{' / '.join(errors)}; the least confident quarter has {share:.1f}% of head errors"


def report(name: str) -> None:
    trees, scored_on = trees_of(name), SCORED_ON[name]
    training, gold = (trees, trees_of(scored_on)) if scored_on else split_in_five(trees)
    began = time.process_time()
    model = parser.train(training)
    seconds, peak = time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"{name}: {sum(len(t.words) for t in training):,} words in {seconds:.0f} s")
    print(f"  peak so far {peak / 2**10:.0f} MB, model {len(model.to_bytes()) / 2**20:.0f} MB")
    for given in ("tagged", "words", "raw"):
        print(f"  {given}: {scores(model, gold, given)}", flush=True)
    if name.startswith("th_"):
        print(f"  raw, pipeline: {scores(model, gold, 'raw', pipeline=True)}")
        lists = [[each.tree for each in model.parse(tree, k=10)] for tree in gold]
        print(f"  raw, best of ten: {official_scores(gold, oracle(gold, lists))['UAS']:.1f} UAS")
        for given in ("tagged", "raw"):
            print(f"  {given}, calibration error: {calibration(model, gold, given)}")
    if name in AGAINST_UDPIPE:
        parsed = UDPipe(name, training, parser_only=True).parse(conllu(gold), "tagged")
        found = official_scores(gold, list(read(parsed.encode()).trees()))
        print(f"  UDPipe, tagged: {found['UAS']:.1f} / {found['LAS']:.1f}")
    if name == "naist-716":
        # The thesis's assumption: the dictionary has every word of the scored text, with its tag.
        words = (word for tree in training + gold for word in tree.words)
        dictionary = build_dictionary((word.form, [word.xpos]) for word in words)
        model = parser.train(training, dictionary=dictionary)
        print(f"  raw, no unknown word: {scores(model, gold, 'raw')}")


def main(names: list[str]) -> None:
    parser.warm_up()
    for name in names:
        report(name)


if __name__ == "__main__":
    main(sys.argv[1:] or list(SCORED_ON))
