"""Writes the reference part of docs/format.md. Run: python -m tests.files.format_reference"""

import math
from pathlib import Path

from chainwright.network.fields import LARGEST_NUMBER, PLANNER_NAMES, TABLES

PAGE = Path(__file__).parents[2] / "docs" / "format.md"
MARK = "<!-- Made from the field table by: python -m tests.files.format_reference -->\n"


def _planners(names):
    return "all" if len(names) == len(PLANNER_NAMES) else ", ".join(names)


def _values(field):
    if field.choices:
        return ", ".join(f"`{choice}`" for choice in field.choices)
    if field.refers_to:
        return f"a name in {field.refers_to}"
    text = field.type
    if field.maximum < LARGEST_NUMBER:
        text += f", {field.minimum:g} to {field.maximum:g}"
    elif field.minimum > -LARGEST_NUMBER:
        text += f" from {field.minimum:g}"
    return f"{text} ({field.unit})" if field.unit else text


def _blank(field):
    if field.key:
        return "all" if field.key == "optional" else "not allowed"
    if field.column == "shortage_cost":
        return "must be met"
    if isinstance(field.default, float):
        return "no limit" if field.default == math.inf else f"{field.default:g}"
    return f"`{field.default}`" if field.default else ""


def _section(table):
    needed = f" Required by: {_planners(table.required_by)}." if table.required_by else ""
    also = f" Also named: {', '.join(table.synonyms)}." if table.synonyms else ""
    first = "Setting" if table.name == "settings" else "Column"
    lines = [f"### {table.name}", "", table.help + needed + also, ""]
    lines += [f"| {first} | Meaning | Values | Blank | Used by | Also named |", "|---" * 6 + "|"]
    for field in table.fields.values():
        name = f"**`{field.column}`**" if field.key else f"`{field.column}`"
        cells = [name, field.help, _values(field), _blank(field), _planners(field.planners)]
        lines.append(f"| {' | '.join(cells)} | {', '.join(field.synonyms)} |")
    return "\n".join(lines) + "\n"


def page():
    prose = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    return "\n".join([prose + MARK, *map(_section, TABLES.values())])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
