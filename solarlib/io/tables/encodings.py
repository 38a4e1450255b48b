"""Decoding a file's bytes to UTF-8."""

import codecs
import re
from contextlib import suppress

from solarlib.errors import SolarlibError

LATIN_NOTE = "the text is not UTF-8 and was read as Windows Latin-1 (`encoding`)"

# Almost any bytes are valid in several of these, so we look for a usual word in the headings.
_HEADING_WORDS = {
    "cp932": ("Shift-JIS", "日射|年月日|日時|日付|時刻|気温"),
    "cp949": ("CP949", "일사|일시|날짜|시간|기온"),
    "gb18030": ("GBK", "辐射|辐照|时间|日期|温度"),
    "cp1251": ("Windows Cyrillic", "(?i)дата|время|радиац"),
}
# Windows saves under these names with more characters, among them the sign for square metres.
_SUPERSETS = {"shift_jis": "cp932", "euc_kr": "cp949", "gb2312": "gb18030", "gbk": "gb18030"}
_FULL_WIDTH_NUMERALS = {ord(sign) + 0xFEE0: sign for sign in "0123456789+-./:"}
_EAST_ASIAN_DATE = re.compile(
    r"(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일] ?(?:(\d\d?)[時时시](?: ?(\d\d?)[分분])?)?"
)


def parse_encoding(name: str) -> str:
    """Python's codec for the encoding that the user named."""
    try:
        codec = codecs.lookup(str(name).strip()).name
        "a".encode(codec)
    except (LookupError, ValueError):
        raise SolarlibError(
            f"unknown encoding {name!r}; use a name such as utf-8, shift_jis, gbk or cp949"
        ) from None
    return _SUPERSETS.get(codec, codec)


def to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, tuple[str, ...]]:
    """The text in UTF-8, and a note on any guess. A byte-order mark overrules `encoding`."""
    if marked := _marked_encoding(data):
        return data.decode(marked, errors="replace").encode(), ()
    if encoding:
        try:
            return data.decode(encoding).encode(), ()
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise SolarlibError(
                f"line {line} is not {encoding} text; give another `encoding`, or none"
            ) from None
    with suppress(UnicodeDecodeError):
        return data if data.isascii() else data.decode().encode(), ()
    for codec, (name, heading_words) in _HEADING_WORDS.items():
        if re.search(heading_words, data[:20_000].decode(codec, "replace")):
            note = f"the text was read as {name} (`encoding`)"
            return data.decode(codec, "replace").encode(), (note,)
    return data.decode("cp1252", "replace").encode(), (LATIN_NOTE,)


def _marked_encoding(data: bytes) -> str | None:
    """The form of Unicode that a byte-order mark, or a zero in every other byte, shows."""
    start = data[:2000]
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start.startswith(codecs.BOM_UTF8):
        return "utf-8"
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def with_plain_numerals(data: bytes) -> bytes:
    """UTF-8 text with East Asia's full-width digits and its dates in their ASCII forms."""
    if data.isascii():
        return data
    if b"\xef\xbc" in data:
        data = data.decode().translate(_FULL_WIDTH_NUMERALS).encode()
    if "年".encode() in data or "년".encode() in data:
        data = _EAST_ASIAN_DATE.sub(_plain_date, data.decode()).encode()
    return data


def _plain_date(match: re.Match[str]) -> str:
    year, month, day, hour, minute = match.groups()
    return f"{year}/{month}/{day} " + (f"{hour}:{int(minute or 0):02}" if hour else "")
