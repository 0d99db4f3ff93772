from pathlib import Path

import pytest

from treebank import read_trees

SAMPLE = Path(__file__).parents[2] / "annotator" / "sample" / "sample.conllu"


@pytest.fixture(scope="session")
def sample():
    return read_trees(SAMPLE)


@pytest.fixture(scope="session")
def unseen(sample):
    """What `model` was not trained on."""
    return sample[::5]
