import contextlib
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from treebank import TreebankError
from treebank.formats import limits, unpack


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def contents(data):
    return [(name, stream.seek(0) or stream.read()) for name, stream in unpack(data, "z")]


def test_a_plain_file_is_itself():
    assert contents(b"PK is a word") == [("z", b"PK is a word")]


def test_members_come_in_name_order_without_system_files():
    files = {"b/ไทย.txt": "2", "a": "1", "b/": "", "__MACOSX/._a": "x", "b/.DS_Store": "x"}
    assert contents(zipped(files)) == [("z/a", b"1"), ("z/b/ไทย.txt", b"2")]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({}), "no files"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Office document"),
        (zipped({"a": "x" * 600, "b": "x" * 600}), "holds more than"),
        (zipped(dict.fromkeys("abcd", "x")), "more than 3 files"),
        (zipped({"a": "x"}, zipfile.ZIP_BZIP2), "Deflate"),
        (zipped({"a": "x"})[:-30], "damaged"),
    ],
)
def test_refusals_come_before_any_member(data, cause, monkeypatch):
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", 1000)
    monkeypatch.setattr(limits, "ZIPPED_FILES", 3)
    with pytest.raises(TreebankError, match=cause):
        next(unpack(data, "z"))


@given(st.lists(st.tuples(st.integers(0, 10**6), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_damaged_zip_gives_our_error_or_the_true_content(changes):
    data = bytearray(zipped({"a": "one " * 9, "b": "two " * 9}))
    for place, byte in changes:
        data[4 + place % (len(data) - 4)] = byte
    with contextlib.suppress(TreebankError):
        assert {content for _, content in contents(bytes(data))} <= {b"one " * 9, b"two " * 9}
