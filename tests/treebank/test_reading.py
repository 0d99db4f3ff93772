import csv
import io
import json

import pytest

from tests.treebank.building import INPUTS, rewritten, text_of, tree
from treebank import NAIST, UD, TreebankError, read
from treebank.formats import limits, tree_from_json, tree_to_json

CLEAN = (INPUTS / "clean.conllu").read_text(encoding="utf-8")
MST = (INPUTS / "clean.mst").read_text(encoding="utf-8")


def forms(data, **options):
    return [[word.form for word in found.words] for found in read(data, **options).trees()]


def conllu(words):
    return text_of([tree(" ".join(f"{form}/X/0/root" for form in words.split()))])


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("ฉัน กิน ข้าว", "cp874"),
        ("แม่น้ำ “ เจ้าพระยา ” ๆ", "cp874"),
        ("Où est le café à côté", "cp1252"),
        ("Größe “ über ” 5 €", "cp1252"),
        ("it’s", "cp1252"),
        ("我们 喜欢 学习 中文 。", "gb18030"),
        ("ฉัน 中文", "utf-16-le"),
        ("ฉัน 中文", "utf-16-be"),
        ("ฉัน 中文", "utf-32"),
    ],
)
def test_encodings_are_recognised(words, encoding):
    assert forms(conllu(words).encode(encoding)) == [words.split()]


def test_a_guessed_encoding_is_reported():
    assert "cp874" in read(CLEAN.encode("cp874")).warnings[0]
    assert not read(CLEAN.encode()).warnings


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("мы читаем новую книгу", "cp1251"),
        ("אני קורא ספר", "cp1255"),
        ("私 は 本 を 読む", "cp932"),
    ],
)
def test_other_code_pages_are_never_misread(words, encoding):
    data = conllu(words).encode(encoding)
    with pytest.raises(TreebankError, match=r"line 1: .* name its encoding"):
        read(data)
    assert forms(data, encoding=encoding) == [words.split()]


def test_legacy_text_after_a_long_ascii_start():
    data = (conllu("a b c") * 3000 + CLEAN).encode("cp874")
    assert forms(data)[-2] == ["ฉัน", "กิน", "ข้าว"]


@pytest.mark.parametrize("end", ["\r", "\r\n", "\r\r\n"])
def test_line_ends_across_chunks(end, monkeypatch):
    monkeypatch.setattr("treebank.formats.source._CHUNK", 101)
    assert rewritten((CLEAN * 20).replace("\n", end).encode()) == (CLEAN * 20).encode()


@pytest.mark.parametrize("text", [CLEAN, MST])
def test_missing_blank_lines(text):
    assert rewritten(text.replace("\n\n", "\n").encode()) == text.encode()


def test_a_blank_line_between_comments_and_words():
    assert rewritten(CLEAN.replace("\n1\t", "\n\n1\t").encode()) == CLEAN.encode()


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize("format", ["conllu", "mst"])
def test_saved_by_a_spreadsheet(format, delimiter, quoting):
    written = tree('"/X/2/dep 1,000/X/0/root a;b/X/2/dep', comments=['# text = "1,000 a;b'])
    text = text_of([written], format)
    saved = io.StringIO()
    rows = ((line.split("\t") + [""] * 10)[:10] for line in text.splitlines())
    csv.writer(saved, delimiter=delimiter, quoting=quoting).writerows(rows)
    assert rewritten(saved.getvalue().encode()) == text.encode()


def test_quotes_in_a_clean_file_are_text():
    assert forms(conllu('"a" "" "').encode()) == [['"a"', '""', '"']]


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("# global.columns = ID FORM NE HEAD\n1\ta\tB-PER\t0\n\n1\tb\t_\t_\n\n", "conllu"),
        ("1\ta\ta\tN\tNN\t_\t0\tROOT\t0\tROOT\n\n", "conllx"),
        ("1\ta\ta\tN\tNN\t_\t0\tROOT\n\n", "conllx"),
    ],
)
def test_other_columns_are_kept(text, format):
    reading = read(text.encode())
    assert reading.format == format
    assert text_of((tree_from_json(tree_to_json(t)) for t in reading.trees()), format) == text


def test_all_unreadable_lines_are_listed_and_the_rest_can_be_read():
    good = conllu("ฉัน กิน").encode()
    faults = [(b"\t0\t", b"\tx\t"), (b"\tX\t", b" X\t"), (b"X", b"\xff")]
    reading = read(b"".join(good + good.replace(*fault, 1) for fault in faults), name="f")
    assert text_of(reading.trees(skip_unreadable=True)).encode() == good * 3
    assert [(fault.file, fault.line) for fault in reading.faults] == [
        ("f", 4),
        ("f", 10),
        ("f", 16),
    ]


def test_a_repeated_sent_id_is_reported():
    reading = read((INPUTS / "same-sent-id.conllu").read_bytes())
    assert len(list(reading.trees())) == 2
    assert reading.warnings == ["line 7: sent_id 1 is also used at line 1"]


def test_reading_is_lazy():
    reading = read(io.BytesIO(CLEAN.encode() * 2000))
    next(reading.trees())
    assert 0 < reading.progress < 0.2


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "empty"),
        (b"PK\x03\x04", "zip"),
        (b"\0" * 99, "not text"),
        (b"a" * (limits.LINE_CHARACTERS + 1), "line 1: the line is longer"),
        (b"a" * (limits.SENTENCE_CHARACTERS + 1), "line 1: the sentence is longer"),
        (conllu("a " * 1001).encode(), "more than 1,000 words"),
        (CLEAN.replace("\t", " ").encode(), "line 3: .* a space stands where a tab"),
        (b"a/vt b/vt c/vt d/vt\ne/vt f", "line 2: 'f' is not of the form word/tag"),
        (b'[\n{"words": [{"form": "a"}]},\n{"words": [}]', "line 3: the JSON is broken"),
        (b'[\n{"words": [{"form": "a"}]},\n', "cut short"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(data, cause):
    with pytest.raises(TreebankError, match=cause):
        forms(data)


def test_limits_are_inclusive(monkeypatch):
    data = conllu("a " * 1000).encode()
    monkeypatch.setattr(limits, "FILE_BYTES", len(data))
    assert rewritten(data) == data
    with pytest.raises(TreebankError, match="larger than"):
        read(data + b"\n")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([], "must be a JSON object"),
        ({}, 'must have "words"'),
        ({"version": 2}, "version 2"),
        ({"words": [{"form": "a\tb"}]}, "word 1: form has a tab"),
        ({"words": [{"form": "\ud800"}]}, "one line of text"),
        ({"words": [{"form": "a", "head": 2}]}, "the head is 2"),
        ({"words": [{"form": "a", "head": True}]}, "whole number"),
        ({"words": [{"form": "a", "deprel": "x"}]}, "has the key 'deprel'"),
        ({"words": [{}], "comments": ["# a\n1"]}, "one line of text"),
        ({"words": [{}], "multiword_tokens": [{"first": 1, "last": 2}]}, "not a range"),
        ({"words": [{}], "empty_nodes": [{"after": 1, "number": 2}]}, "out of sequence"),
    ],
)
def test_bad_json_trees(data, cause):
    with pytest.raises(TreebankError, match=cause):
        tree_from_json(data)


@pytest.mark.parametrize("indent", [None, 2])
def test_long_json_in_any_layout(indent):
    written = list(read(CLEAN.encode()).trees()) * 200
    data = json.dumps([tree_to_json(t) for t in written], indent=indent).encode()
    assert list(read(data).trees()) == written


@pytest.mark.parametrize(
    "lines",
    [
        ["ฉันกินข้าว", "# 1 คือเขา", "2553"],
        ["ฉันใช้ Windows", "เขาใช้ Linux"],
        ["Yes, please", "No, thanks"],
        ["[1] and/or 1/2 a\u2028b"],
        ["1 2 3 go", "10 green bottles"],
    ],
)
def test_raw_text(lines):
    reading = read("\n\n".join(lines).encode())
    assert reading.format == "text"
    assert [found.comment("text") for found in reading.trees()] == lines


def test_tagged_text_splits_at_the_last_slash():
    (found,) = read("1/2/nnum ถ้วย/cl //punc  \n".encode()).trees()
    assert [(w.form, w.xpos) for w in found.words] == [
        ("1/2", "nnum"),
        ("ถ้วย", "cl"),
        ("/", "punc"),
    ]


@pytest.mark.parametrize(
    ("tag", "scheme", "columns"),
    [
        ("NOUN", None, ("NOUN", "_")),
        ("ncn", None, ("_", "ncn")),
        ("ncn", UD, ("ncn", "_")),
        ("NOUN", NAIST, ("_", "NOUN")),
    ],
)
def test_a_single_tag_goes_to_the_scheme_s_column(tag, scheme, columns):
    for text in (f"a/{tag}", f"a\n{tag}\n0"):
        (found,) = read(text.encode(), scheme=scheme).trees()
        assert (found.words[0].upos, found.words[0].xpos) == columns


@pytest.mark.parametrize(
    "text",
    [
        "ดี\tvi\tadv\t\nแมว\t\tncn\t\nเอ๊ะ\n",
        "My words\ngloss,POS,Word\ngood,vi adv,ดี\ncat,ncn,แมว\neh,,เอ๊ะ\n",
        "ดี vi adv\nแมว ncn\nเอ๊ะ\n",
        'word,tags\nดี,"vi,adv"\nแมว,ncn\nเอ๊ะ,\n',
        "คำ;ชนิดคำ\nดี;vi\nแมว;ncn\nดี;adv\nเอ๊ะ;\n",
        "# From 2010\nดี\tvi adv\t120\nแมว\tncn\t7\nเอ๊ะ\t\t1\n",
    ],
)
def test_dictionaries(text):
    reading = read(text.encode())
    assert reading.format == "dictionary"
    assert reading.dictionary() == {"ดี": ("vi", "adv"), "แมว": ("ncn",), "เอ๊ะ": ()}


def test_a_title_or_a_note_in_a_dictionary_is_pointed_out():
    reading = read("My words\nแมว\tncn\tchecked\nดี\tvi\nกิน\tvt\n".encode(), format="dictionary")
    reading.dictionary()
    assert reading.warnings == [
        "line 1: 'My words' was taken for a word without a tag",
        "line 2: 'checked' was taken for a tag, though no scheme has it",
    ]


def test_dictionary_words_may_hold_spaces():
    assert read("học sinh\nđi\nsinh viên\n".encode()).dictionary() == dict.fromkeys(
        ["học sinh", "đi", "sinh viên"], ()
    )
    assert read("học sinh NOUN\n".encode()).dictionary() == {"học sinh": ("NOUN",)}


def test_a_treebank_gives_a_dictionary():
    assert read(MST.encode()).dictionary()["กิน"] == ("vt",)
