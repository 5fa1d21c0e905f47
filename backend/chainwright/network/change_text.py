"""A change as one line of text, for the command line: `demand +10% site=North`."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from chainwright.network.changes import Change
from chainwright.network.fields import TABLES
from chainwright.network.problems import did_you_mean, refusal

_STATUSES = {"close": "closed", "open": "open", "keep": "existing", "free": "candidate"}
_VERBS = {status: verb for verb, status in _STATUSES.items()}
_EXAMPLES = "Write it like demand +10% site=North, lanes.unit_cost x1.2 or close Farm 3."
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"
_QUOTED = r'"(?:[^"]|"")*"'
_HEAD = re.compile(r"(\w+)(?:\.(\w+))?\s*(.*)", re.DOTALL)
_EFFECT = re.compile(rf"([-+−x×*])\s*({_NUMBER})\s*(%?)")
_NEXT_PAIR = re.compile(rf"{_QUOTED}|(?:^|\s)(\w+)\s*=")
_NAME = re.compile(rf'\s*({_QUOTED}|[^,"]*)\s*(,|$)')


def read_changes(given: Iterable[str | Mapping[str, Any] | Change]) -> list[Change]:
    """Changes from lines of text, or from their JSON form."""
    changes = []
    for one in given:
        try:
            changes.append(Change.model_validate(_fields(one) if isinstance(one, str) else one))
        except ValidationError as error:
            fault = error.errors()[0]
            place = f"{fault['loc'][0]}: " if fault["loc"] else ""
            raise refusal(f"Cannot read the change “{one}”.", place + fault["msg"]) from None
        except ValueError as error:
            raise refusal(f"Cannot read the change “{one}”.", str(error)) from None
    return changes


def change_text(change: Change) -> str:
    """The line that `read_changes` reads as this change."""
    where = {key: ",".join(map(_quoted, names)) for key, names in change.where.items()}
    pairs = [f"{key}={names}" for key, names in where.items()]
    if change.action in ("insert", "remove"):
        value = [f"{change.column}={_written(change.value)}"] if change.column else []
        return " ".join([change.action, change.table, *pairs, *value])
    if change.column == "status" and list(where) == ["site"] and change.value in _VERBS:
        return f"{_VERBS[str(change.value)]} {where['site']}"
    target = {"settings": change.column}.get(change.table) or f"{change.table}.{change.column}"
    return " ".join([target.removesuffix(".quantity") + _written_effect(change), *pairs])


def _written_effect(change: Change) -> str:
    if change.action == "set" or not isinstance(change.value, float):
        return f"={_written(change.value)}"
    if change.action == "add":
        return f" {'-' if change.value < 0 else '+'}{_written(abs(change.value))}"
    if 0 < change.value < 2 or change.value < 0:
        return f" {((Decimal(repr(change.value)) - 1) * 100).normalize():+f}%"
    return f" x{_written(abs(change.value))}"


def _written(value: float | str | None) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else _quoted(value)


def _quoted(name: str | int) -> str:
    text = str(name)
    return text if re.fullmatch(r"[\w.-]+", text) else '"' + text.replace('"', '""') + '"'


def _fields(text: str) -> dict[str, Any]:
    head = _HEAD.fullmatch(text.strip())
    if not head:
        raise ValueError(_EXAMPLES)
    word, column, rest = head[1].lower(), head[2] and head[2].lower(), head[3]
    if word in _STATUSES and not column:
        status = {"column": "status", "value": _STATUSES[word], "where": {"site": _names(rest)}}
        return {"action": "set", "table": "sites", **status}
    effect, pairs = _split(rest)
    if word in ("insert", "remove") and not column:
        return _rows(word, effect.lower(), pairs)
    table, column = _target(word, column)
    where = {key: _names(names) for key, names in pairs.items()}
    return {"table": table, "column": column, "where": where, **_effect(effect, table, column)}


def _split(text: str) -> tuple[str, dict[str, str]]:
    """What comes before the first `key=`, and the text after each."""
    keys = [match for match in _NEXT_PAIR.finditer(text) if match[1]]
    ends = [*(match.start() for match in keys), len(text)]
    pairs = {
        m[1].lower(): text[m.end() : end].strip() for m, end in zip(keys, ends[1:], strict=True)
    }
    if len(pairs) < len(keys):
        raise ValueError("Give each key once, with commas between its names.")
    return text[: ends[0]].strip(), pairs


def _names(text: str) -> list[str]:
    names, start = [], 0
    while match := _NAME.match(text, start):
        if not match[1].strip():
            raise ValueError(f"A name is missing. {_EXAMPLES}")
        names.append(_unquoted(match[1].strip()))
        if not match[2]:
            return names
        start = match.end()
    raise ValueError('Put a whole name in double quotes, and write a quote inside it as "".')


def _unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, text) else text


def _target(word: str, column: str | None) -> tuple[str, str]:
    if column:
        return word, column
    if word in TABLES["settings"].fields:
        return "settings", word
    if word not in TABLES:
        raise ValueError(
            did_you_mean(word, [*TABLES, *TABLES["settings"].fields, *_STATUSES]) + _EXAMPLES
        )
    if "quantity" in TABLES[word].fields:
        return word, "quantity"
    columns = [f"{word}.{name}" for name, field in TABLES[word].fields.items() if field.numeric]
    raise ValueError(f"Name the column too: {', '.join(columns) or f'{word}.COLUMN'}.")


def _effect(text: str, table: str, column: str) -> dict[str, Any]:
    if text.startswith("="):
        return {"action": "set", "value": _value(text[1:].strip(), table, column)}
    effect = _EFFECT.fullmatch(text)
    if not effect:
        raise ValueError("After the column, write +10%, -10%, x1.2, +5, -5 or =3.")
    sign, amount, percent = effect[1], Decimal(effect[2]), effect[3]
    if sign in "x×*":
        return {"action": "multiply", "value": float(amount / 100 if percent else amount)}
    amount = amount if sign == "+" else -amount
    if percent:
        return {"action": "multiply", "value": float(1 + amount / 100)}
    return {"action": "add", "value": float(amount)}


def _value(text: str, table: str, column: str) -> float | str | None:
    field = TABLES[table].fields.get(column) if table in TABLES else None
    if field and field.numeric and (number := re.fullmatch(rf"([-+]?{_NUMBER})(%?)", text)):
        if number[2] and field.unit != "share":
            raise ValueError(f"{column} is not a share. To raise it by {text}, write +{text}.")
        return float(Decimal(number[1]) / (100 if number[2] else 1))
    return _unquoted(text) if text else None


def _rows(action: str, table: str, pairs: dict[str, str]) -> dict[str, Any]:
    fields = TABLES[table].fields if table in TABLES else {}
    valued = {}
    last = next(reversed(pairs), "")
    if action == "insert" and last in fields and not fields[last].key:
        valued = {"column": last, "value": _value(pairs.pop(last), table, last)}
    where = {key: _names(names) for key, names in pairs.items()}
    return {"action": action, "table": table, "where": where, **valued}
