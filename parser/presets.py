"""The kinds of parser that can be trained, by name."""

from parser.default.preset import DefaultParser
from parser.thesis.preset import ThesisParser

PRESETS: dict[str, type[DefaultParser] | type[ThesisParser]] = {
    "default": DefaultParser,
    "thesis": ThesisParser,
}
