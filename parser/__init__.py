"""From text to dependency trees: train a model, and parse with it."""

from parser.encoder.errors import EncoderError
from parser.encoder.pretrained import Encoder
from parser.maximal_matching import Segmenter
from parser.model import Candidate, Confidence, Model
from parser.spotting.suspects import Suspect, find_suspects
from parser.training import train
from parser.warming import warm_up

__all__ = [
    "Candidate",
    "Confidence",
    "Encoder",
    "EncoderError",
    "Model",
    "Segmenter",
    "Suspect",
    "find_suspects",
    "train",
    "warm_up",
]
