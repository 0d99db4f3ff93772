"""The kinds of parser that can be trained, by name."""

from parser.default.preset import DefaultParser

PRESETS = {"default": DefaultParser}
