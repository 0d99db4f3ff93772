"""The kinds of parser that can be trained, by name."""

from parser.scorers.default.preset import DefaultParser
from parser.scorers.thesis.preset import ThesisParser
from parser.search.preset import TrainedPreset

PRESETS: dict[str, type[TrainedPreset]] = {"default": DefaultParser, "thesis": ThesisParser}
