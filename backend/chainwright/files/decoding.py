"""From bytes to text, in whatever encoding they were saved."""

import codecs
import contextlib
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
_WESTERN = "cp1252"
_CODE_PAGES = [*(f"cp125{n}" for n in range(9)), "cp932", "cp949", "cp950", "gb18030", "cp874"]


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


def _code_page(content: bytes) -> str:
    """Detectors misjudge a few accents in a short file, so they only get other scripts."""
    if not _WHOLE_WORDS.search(content):
        with contextlib.suppress(UnicodeDecodeError):
            content.decode(_WESTERN)
            return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(content, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _WESTERN


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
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
