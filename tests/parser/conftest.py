from pathlib import Path

import pytest

import parser
from treebank import read_trees

SAMPLE = Path(__file__).parents[2] / "annotator" / "sample" / "sample.conllu"


@pytest.fixture(scope="session")
def sample():
    return read_trees(SAMPLE)


@pytest.fixture(scope="session")
def model(sample):
    """Trained on four fifths of the sample; `unseen` has the rest."""
    return parser.train([tree for i, tree in enumerate(sample) if i % 5])


@pytest.fixture(scope="session")
def unseen(sample):
    return sample[::5]
