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
            content.decode("cp1252")
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(content).best()
    return best.encoding if best else "cp1252"


def decode(content: bytes, name: str, report: Report) -> str:
    encoding = _marked_encoding(content)
    if not encoding and b"\0" in content.rstrip(b"\0"):
        raise refusal(f"{name} is not a text file.", _SAVE_AS)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise refusal(f"{name} is damaged or cut short.", _SAVE_AS) from None
        encoding = _code_page(content)
        text = content.decode(encoding, errors="replace")
        example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        message = f"{name} is not UTF-8, and was read as {encoding}"
        message += f", as in “{example[0]}”." if example else "."
        report.add(Problem("notice", message, "If names look wrong, save it as “CSV UTF-8”."))
    return text.lstrip("\ufeff").rstrip("\0\x1a")  # old programs pad or mark a file's end
