"""From bytes to text, in whatever encoding they were saved."""

import codecs
import re

from chainwright.network.problems import Problem, Report, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins like UTF-16's, so it comes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAVE_AS = "Save it as “CSV UTF-8”."
_WHOLE_WORDS = re.compile(rb"[\x80-\xff]{4}")
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{5}")  # “żółć” has four accents in a row
_WESTERN = "cp1252"
_CODE_PAGES = [*(f"cp125{n}" for n in range(9)), "cp932", "cp949", "cp950", "gb18030", "cp874"]

# What the letters of other Latin alphabets turn into in the Western code page.
_GARBLED = re.compile(
    r"[£¥ª¯³¹º¼¾¿][a-zà-ÿ]|[a-zà-ÿ][£¥¯¹¼¾¿]|[a-z]{2}[³º]|[ýþðÝÞŸ\ufffd]|[a-z]ñ(?![a-záéíóú])|ì[a-zè-ÿ]"
)
_ALPHABETS = (
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áäčďéěíĺľňóôŕřšťúůýž"),
    ("cp1250", "čćđšž"),
    ("cp1254", "âçğıİîöşûü"),
    ("cp1250", "ăâîşţ"),
    ("cp1257", "ąčęėįšųūžāēģīķļņ"),
)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Headers are ASCII, so in UTF-16 every other byte at the start is zero.
    head = content[:16]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if any(head) and len(zeros) > 1 and not any(zeros):
            return encoding
    return None


def _latin_code_page(content: bytes) -> str | None:
    """Western, unless that garbles the words and another language's alphabet has all the letters."""
    western = content.decode(_WESTERN, errors="replace")
    if _GARBLED.search(western) and not _FOREIGN_WORD.search(content):
        used = bytes(set(content) - set(range(128)))
        for encoding, alphabet in _ALPHABETS:
            signs = "€°§–—‘’“”„…\xa0"
            if set(used.decode(encoding, "replace")) <= set(alphabet + alphabet.upper() + signs):
                return encoding
    return None if "\ufffd" in western else _WESTERN


def _code_page(content: bytes) -> str:
    """Detectors misjudge a few accents in a short file, so they only get other scripts."""
    latin = _latin_code_page(content)
    if latin and (latin != _WESTERN or not _WHOLE_WORDS.search(content)):
        return latin
    from charset_normalizer import from_bytes

    # Almost any pair of bytes is some Korean syllable, but real Korean keeps to the common ones.
    korean = not re.search("[\ufffd\u4e00-\u9fff]", content.decode("euc_kr", errors="replace"))
    likely = [page for page in _CODE_PAGES if korean or page != "cp949"]
    best = from_bytes(content, cp_isolation=likely).best()
    return best.encoding if best else _WESTERN


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    # Chinese or Japanese in a code page passes for UTF-8 in places, but hardly for a whole line.
    if _WHOLE_WORDS.search(content) and all(
        "\ufffd" in line for line in text.splitlines() if not line.isascii()
    ):
        return False
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - broken >= 2 * broken


def _guessed(content: bytes, name: str, report: Report) -> str:
    encoding = _code_page(content)
    text = content.decode(encoding, errors="replace")
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:1_000_000])
    message = f"{name} is not UTF-8, and was read as {encoding}"
    message += f", as in “{example[0]}”." if example else "."
    remedy = "If names look wrong, save it as “CSV UTF-8”."
    report.add(Problem("notice" if encoding == _WESTERN else "warning", message, remedy))
    return text


def decode(content: bytes, name: str, report: Report) -> str:
    encoding = _marked_encoding(content)
    if not encoding and b"\0" in content.rstrip(b"\0"):
        raise refusal(f"{name} is not a text file: it holds zero bytes.", _SAVE_AS)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(content):
            line = content.count(b"\n", 0, error.start) + 1
            message = f"{name} is damaged, or mixes encodings, in line {line}."
            raise refusal(message, f"Type that line again. {_SAVE_AS}") from None
        text = _guessed(content, name, report)
    return text.lstrip("\ufeff").rstrip("\0\x1a")  # old programs pad or mark a file's end
