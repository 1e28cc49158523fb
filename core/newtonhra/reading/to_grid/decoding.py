"""Bytes into text."""

from __future__ import annotations

import codecs
import re

from ...arithmetic import quoted
from ...errors import InputError
from ..report import Report

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp874", "koi8_r"]
_CODE_PAGES += ["gb18030", "big5", "cp932", "euc_jp", "cp949"]
_SAMPLE = 1 << 16
_CONTROL = re.compile("[\0-\x08\x0e-\x1a\x1c-\x1f]")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_STRAY = re.compile("[\udc80-\udcff]")
# Windows-1252 as browsers read it: the five bytes that it leaves open fall back on Latin-1.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_STRAY_AS_WESTERN = {0xDC00 + byte: _WESTERN[byte] for byte in range(0x80, 0x100)}


def check_is_text(head: bytes, encoding: str | None) -> None:
    """Refuse a binary file by its first bytes."""
    text = head[:_SAMPLE].decode(_known(encoding) or _wide_encoding(head) or "latin-1", "replace")
    text = re.sub(r"(?<=[^\0-\x1f])\0+(?=[,;\t\r\n\"])", "", text.rstrip("\0\x1a") or text)  # padded cells
    controls = len(_CONTROL.findall(text))
    if controls > 2 and controls > len(text) / 50:
        raise InputError(
            "This is a binary file, not a table. Save it as CSV, xlsx, xls, ods or .npy; "
            "if it is text, name its encoding with --encoding."
        )


def decode(data: bytes, encoding: str | None, report: Report) -> str:
    name = _known(encoding) or _wide_encoding(data)
    if name:
        text = _strictly(data, name)
        report.notes.append(f"The encoding is {name}.")
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text, name = _legacy(data)
            report.notes.append(
                f"The file is not UTF-8, and was read as {name}. If names look wrong, give --encoding."
            )
    return text.rstrip("\0\x1a")


def keeps_ascii(data: bytes, encoding: str | None) -> bool:
    """Whether a line of ASCII bytes surely means that text."""
    if encoding is None:
        return _wide_encoding(data) is None
    return codecs.lookup(_known(encoding) or "").name.startswith(("utf-8", "ascii", "cp125", "iso8859"))


def _known(encoding: str | None) -> str | None:
    try:
        if encoding is not None:
            b"abcd".decode(encoding, "replace")
    except (LookupError, ValueError):
        raise InputError(
            f"{quoted(str(encoding))} is not a known encoding. "
            "Give --encoding one such as utf-8, utf-16 or cp1252."
        ) from None
    return encoding


def _wide_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.3 * len(head) and min(even, odd) < 0.03 * len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"Line {line} is not valid {encoding}. The file is cut short, or needs another --encoding."
        ) from None


def _legacy(data: bytes) -> tuple[str, str]:
    first = _HIGH_RUN.search(data)
    assert first is not None
    start = data.rfind(b"\n", max(first.start() - 1000, 0), first.start()) + 1 or max(first.start() - 1000, 0)
    lines = data[start : start + 4 * _SAMPLE].splitlines()
    sample = b"\n".join([line for line in lines if not line.isascii()][:200])
    as_utf8 = sample.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(as_utf8))
    if sum(character > "\x7f" for character in as_utf8) >= 2 * strays and len(as_utf8) < len(sample):
        return data.decode("utf-8", "surrogateescape").translate(
            _STRAY_AS_WESTERN
        ), "UTF-8 with stray cp1252 bytes"
    # A table has too few words for statistics to tell a lone é or ° from a letter of another script.
    if max(map(len, _HIGH_RUN.findall(sample))) > 2:
        from charset_normalizer import from_bytes

        matches = from_bytes(sample, cp_isolation=_CODE_PAGES)
        for match in sorted(matches, key=lambda match: _is_unlikely(str(match))):
            try:
                return data.decode(match.encoding), match.encoding
            except UnicodeDecodeError:
                continue
    return codecs.charmap_decode(data, "strict", _WESTERN)[0], "cp1252"


def _is_unlikely(text: str) -> bool:
    """Half-width kana, or Hangul among Chinese characters: Chinese in the wrong code page."""
    return bool(
        re.search("[\uff61-\uff9f]|[\uac00-\ud7a3][\u4e00-\u9fff]|[\u4e00-\u9fff][\uac00-\ud7a3]", text)
    )
