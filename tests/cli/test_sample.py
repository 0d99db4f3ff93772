from pathlib import Path

from treebank import NAIST, infer_scheme, read_trees, validate

FOLDER = Path(__file__).parents[2] / "annotator/sample"


def test_the_sample_is_valid_and_says_who_labelled_it():
    trees = read_trees(FOLDER / "sample.conllu")
    assert len({tree.sent_id for tree in trees}) == len(trees) >= 100
    assert infer_scheme(trees) == NAIST
    for tree in trees:
        assert validate(tree, NAIST) == []
        assert tree.comment("text") == NAIST.text(tree)
        assert "model-labelled" in tree.comment("provenance")


def test_no_sample_sentence_is_from_the_naist_treebank(public_data):
    ours = [*read_trees(FOLDER / "sample.conllu"), *read_trees(FOLDER / "raw.txt")]
    paths = public_data.glob("naist-*")
    theirs = "\n".join(NAIST.text(t) for path in paths for t in read_trees(path)).replace(" ", "")
    assert theirs
    assert [t for t in ours if t.comment("text").replace(" ", "") in theirs] == []
