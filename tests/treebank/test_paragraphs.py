import pytest
from hypothesis import given
from hypothesis import strategies as st

from treebank import read
from treebank.formats.paragraphs import split_sentences


@pytest.mark.parametrize(
    "marked",
    [
        'Dr. Lee met J. Smith at 3.5 p.m. today. |"Why?" he asked. |Nobody knew!',
        "1. Wash the rice. |Cook it.",
        "他来了。|你去吗？|好",
        "ฝนตก  |น้ำท่วม",
        "ชาวนาในหมู่บ้านนี้ปลูกข้าวปีละสองครั้ง |ฝนที่ตกหนักทำให้น้ำท่วมนา",
        "ชาวนาในหมู่บ้านนี้ปลูกข้าวปีละสองครั้ง และเลี้ยงปลาไว้ในบ่อหลังบ้าน",
        "ชาวนาในหมู่บ้านนี้ปลูกพืชหลายชนิดมาก ข้าว ถั่ว อ้อย ตั้งแต่ พ.ศ. 2540 มาแล้ว",
    ],
)
def test_sentences_end_at_the_bars(marked):
    found = split_sentences(marked.replace("|", ""))
    assert list(filter(None, found)) == marked.split("|")


@given(st.text('กาเๆ .!。"Aa1\u00a0\t', max_size=200))
def test_no_character_is_lost(paragraph):
    assert "".join(split_sentences(paragraph)) == paragraph


def test_paragraphs_are_marked_and_may_be_longer_than_a_sentence():
    trees = list(read(b"It rains. " * 2000 + b"\n\nStop.", format="paragraphs").trees())
    assert [tree.comment("text") for tree in trees] == ["It rains."] * 2000 + ["Stop."]
    assert [i for i, tree in enumerate(trees) if "# newpar" in tree.comments] == [0, 2000]
