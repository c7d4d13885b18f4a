"""Bytes to text: byte-order marks, UTF-16, legacy code pages and foreign line ends."""

from __future__ import annotations

import codecs
import re

from ..rewriter.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The Western and the Greek code page of Windows agree on these signs, and differ on letters.
_NOT_A_SHARED_SIGN = "[^\x00-\x7f\xa0·²³½µ–—‘’]"


def decode(data: bytes) -> str:
    """The text in `data`, with `\\n` line ends.

    Bytes that are not UTF-8, UTF-16 or UTF-32 are taken as a Windows code page. A character on
    which code pages differ becomes U+FFFD, which the reader accepts in comments only.

    >>> decode("u_t = u²\\r\\n".encode("utf-16"))
    'u_t = u²\\n'
    """
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(
                f"the input starts as {encoding.upper()} but is damaged, or is not text; "
                "save it again as UTF-8"
            ) from None
        legacy = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
        text = re.sub(_NOT_A_SHARED_SIGN, "\ufffd", legacy)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("the input is not text; save the equations as plain text in UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by a byte-order mark or by the zero bytes of ASCII characters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:4096]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if 8 * max(even, odd) <= len(sample):
        return None
    if 4 * min(even, odd) > max(even, odd):
        return "utf-32-le" if sample[0] else "utf-32-be"
    return "utf-16-le" if odd > even else "utf-16-be"
