"""Cutting text into an encoder's subwords, and finding where in the text each one lies."""

import json
import unicodedata
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np
from tokenizers import Regex, Tokenizer, decoders, models, normalizers, pre_tokenizers, processors

from parser.core.kernel import Ints

_LONGEST_RUN = 1000  # characters; BERT's own limit of 100 would make a Thai clause one unknown word
_MOST_DROPPED = 30  # characters in a row, such as joiners, that a tokenizer may leave out
_ROBERTA_WORD = r"'(?:s|t|re|ve|m|ll|d)| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+"


class SubwordTokenizer:
    def __init__(self, folder: Path) -> None:
        tokenizer = _read(folder)
        tokenizer.padding = tokenizer.truncation = None
        if isinstance(tokenizer.model, models.WordPiece):
            described = json.loads(tokenizer.to_str())
            described["model"]["max_input_chars_per_word"] = _LONGEST_RUN
            tokenizer = Tokenizer.from_str(json.dumps(described))
        self._tokenizer = tokenizer.compile()
        marks = self._tokenizer.encode("").ids
        self.opening, self.closing = marks[:1], marks[1:]  # such as [CLS] and [SEP]
        self._special = {i for i, token in self._tokenizer.added_tokens.items() if token.special}

    def __call__(self, text: str) -> tuple[Ints, Ints]:
        """The subwords' ids, and for each character the first and last subword that spell it."""
        text = text.encode(errors="replace").decode()  # half a surrogate pair becomes "?"
        # A user's "<s>" is text like any other.
        ids = self._tokenizer.encode(text, add_special_tokens=False, encode_special_tokens=True).ids
        ids = ids or self.closing  # it may drop every character
        stream = self._tokenizer.decode_stream()
        spelt = [None if i in self._special else stream.step(i) or "" for i in ids]
        return np.array(ids), align(text, spelt)


def align(text: str, subwords: list[str | None]) -> Ints:
    """[character, 2]: the first and the last subword that spell it. None is an unknown subword.

    A tokenizer changes case, composition and spaces, and may drop accents, so both sides are
    compared in a plain form. What no subword spells goes with an unknown one, or the one before.
    """
    accents = any(_plain(c, True) != _plain(c, False) for each in subwords for c in each or "")
    ours = [_plain(character, accents) for character in text]
    whole = "".join(ours)
    owners, done, previous = np.zeros(len(whole) + 1, np.int64), 0, 0
    for number, subword in enumerate(subwords):
        if subword is None:
            previous = number
        elif spelt := "".join(_plain(character, accents) for character in subword):
            reach = _LONGEST_RUN if subwords[previous] is None else _MOST_DROPPED
            if (start := whole.find(spelt, done, done + reach + len(spelt))) >= 0:
                owners[done:start], owners[start : start + len(spelt)] = previous, number
                done, previous = start + len(spelt), number
    owners[done:-1] = previous  # the last stays 0, for characters before any that is spelt
    offsets = np.array([0, *accumulate(map(len, ours))])
    last = owners[offsets[1:] - 1]
    return np.column_stack([np.where(np.diff(offsets) > 0, owners[offsets[:-1]], last), last])


@lru_cache(maxsize=1 << 14)
def _plain(character: str, accents: bool) -> str:
    parts = "".join(unicodedata.normalize("NFKD", character).casefold().split())
    return "".join(c for c in parts if accents or unicodedata.category(c) != "Mn")


def _read(folder: Path) -> Tokenizer:
    """From tokenizer.json, or else from the plain vocabulary of an older BERT or RoBERTa."""
    if (whole := folder / "tokenizer.json").is_file():
        return Tokenizer.from_file(whole)
    if (folder / "vocab.txt").is_file():
        path = folder / "tokenizer_config.json"
        settings = json.loads(path.read_bytes()) if path.is_file() else {}
        tokenizer = Tokenizer(models.WordPiece(folder / "vocab.txt"))
        tokenizer.normalizer = normalizers.BertNormalizer(
            lowercase=settings.get("do_lower_case", True),
            strip_accents=settings.get("strip_accents"),
        )
        tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
        tokenizer.decoder = decoders.WordPiece()
        marks = ["[CLS]", "[SEP]", "[UNK]"]
    else:
        model = models.BPE(folder / "vocab.json", folder / "merges.txt", byte_level=True)
        tokenizer = Tokenizer(model)
        tokenizer.pre_tokenizer = pre_tokenizers.Split(Regex(_ROBERTA_WORD), "isolated")
        tokenizer.decoder = decoders.ByteLevel()
        marks = ["<s>", "</s>", "<unk>"]
    tokenizer.add_special_tokens(marks)
    opening, closing = ({"ids": [id_]} for id_ in map(tokenizer.compile().token_to_id, marks[:2]))
    tokenizer.post_processor = processors.TemplateProcessing([opening, {"seq": "A"}, closing])
    return tokenizer
