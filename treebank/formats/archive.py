"""Several files in one zip. Nothing is written to disk, so a member's path is only its name."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import BinaryIO

from treebank.errors import TreebankError
from treebank.formats import limits

_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_SYSTEM_FILES = {"__MACOSX", "Thumbs.db", "desktop.ini"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)


def unpack(data: bytes | BinaryIO, name: str = "") -> Iterator[tuple[str, BinaryIO]]:
    """A zip's files in the order of their names, or else the file itself."""
    if not isinstance(data, bytes) and not data.seekable():
        data = data.read(limits.FILE_BYTES + 1)
    stream = io.BytesIO(data) if isinstance(data, bytes) else data
    stream.seek(0)
    if stream.read(4) not in _SIGNATURES:
        yield name, stream
        return
    if stream.seek(0, io.SEEK_END) > limits.FILE_BYTES:
        raise TreebankError(limits.TOO_LARGE, name)
    try:
        archive = zipfile.ZipFile(stream)
    except _DAMAGE as error:
        raise TreebankError(f"the zip is damaged: {error}", name) from None
    for member in _members(archive, name):
        inner = f"{name}/{member.filename}" if name else member.filename
        try:
            with archive.open(member) as file:
                content = file.read(member.file_size)  # no more, whatever the stream holds
        except _DAMAGE as error:
            raise TreebankError(f"the file cannot be unzipped: {error}", inner) from None
        yield inner, io.BytesIO(content)


def _members(archive: zipfile.ZipFile, name: str) -> list[zipfile.ZipInfo]:
    if _OFFICE_PARTS & set(archive.namelist()):
        raise TreebankError("the file is an Office document; save it as text", name)
    members = sorted(filter(_is_users, archive.infolist()), key=lambda member: member.filename)
    if not members:
        raise TreebankError("the zip has no files in it", name)
    if len(members) > limits.ZIPPED_FILES:
        raise TreebankError(f"the zip has more than {limits.ZIPPED_FILES:,} files", name)
    if sum(member.file_size for member in members) > limits.UNZIPPED_BYTES:
        cause = f"the zip holds more than {limits.UNZIPPED_BYTES // 2**20} MB; split it"
        raise TreebankError(cause, name)
    for member in members:
        if member.file_size > limits.FILE_BYTES:
            raise TreebankError(limits.TOO_LARGE, f"{name}/{member.filename}")
        if member.flag_bits & 1:
            raise TreebankError("the zip has a password; make one without", name)
        # Python puts no bound on what one read of the other methods expands to.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise TreebankError("the zip is not compressed with Deflate; make it again", name)
    return members


def _is_users(member: zipfile.ZipInfo) -> bool:
    """Not a folder, and not something that an operating system or git left there."""
    parts = PurePosixPath(member.filename).parts
    hidden = any(part in _SYSTEM_FILES or (part[0] == "." and part != "..") for part in parts)
    return not (hidden or member.filename.endswith("/"))
