"""How well a sheet whose name says too little fits a table."""

from chainwright.files.grids import Strip
from chainwright.files.headings import ENDS
from chainwright.files.names import Names, mostly
from chainwright.files.outlines import Outline
from chainwright.files.sheets import shown
from chainwright.files.tableaus import is_tableau
from chainwright.files.vocabulary import choice_named, kind_named
from chainwright.network.fields import TABLES, Field

# The kinds of site that the rows of a table are about.
_ABOUT = {
    "demand": {"customer"},
    "supply": {"farm", "supplier"},
    "production": {"plant", "mill"},
    "storage": {"warehouse", "plant", "mill"},
    "herds": {"farm"},
    "starts": {"farm"},
    "options": {"plant", "warehouse"},
}


def _belies(strip: Strip, field: Field, names: Names) -> bool:
    """Whether the cells are not what the field would hold."""
    kinds = names.kinds_of(strip.sample)
    if field.choices:
        return not mostly(choice_named(field, shown(cell)) for cell in strip.sample)
    if field.column == "site" and field.table in _ABOUT:
        return bool((kinds or {kind_named(strip.header) or ""}) - {"", *_ABOUT[field.table]})
    if field.column in ENDS:
        rule = TABLES["lane_rules"].fields[field.column]
        of_kinds = mostly(names.fits(rule, cell) for cell in strip.sample)
        return of_kinds if field.table == "lanes" else bool(kinds)
    names_other_things = field.key == "optional" and field.refers_to != "sites"
    return bool(kinds and names_other_things) and not mostly(
        names.fits(field, cell) for cell in strip.sample
    )


def _matrix_fits(outline: Outline, keys: dict[str, Strip], names: Names) -> bool:
    """Its headers must be known, and its sites of the table's kinds or its key named exactly."""
    headers = [h.keys[outline.across or ""] for h in outline.headings.values()] or [
        strip.raw_header for strip in outline.spread
    ]
    across = outline.fields.get(outline.across or "destination")
    if not across or mostly(not names.fits(across, header) for header in headers):
        return False
    if outline.table == "lanes":
        return all(names.kinds_of(keys[end].sample) for end in ENDS if end in keys)
    if about := _ABOUT.get(outline.table or ""):
        kinds: set[str | None] = set()
        if across.column == "site":
            kinds.update(names.kinds_of(headers))
        elif "site" in keys:
            kinds.update(names.kinds_of(keys["site"].sample) or [kind_named(keys["site"].header)])
        return bool(kinds) and kinds <= about
    return any(outline.meanings[strip].exact and key != "product" for key, strip in keys.items())


def fit(outline: Outline, names: Names, mentioned: bool) -> int:
    """How many columns speak for the outline's table, or 0 if anything speaks against it.

    Less is asked of a sheet whose name or title has `mentioned` the table.
    """
    table, fields, spread = outline.table or "", outline.fields, len(outline.spread)
    filled = {match.name: strip for strip, match in outline.meanings.items() if not strip.empty}
    own = {name: strip for name, strip in filled.items() if name in fields}
    keys = {name: strip for name, strip in own.items() if fields[name].key}
    score = len(filled) + bool(spread)
    if "origin" in fields and {*keys, outline.across}.isdisjoint(ENDS):
        return 0
    if table == "lanes" and spread and is_tableau(outline, names):
        return score + spread + 2
    if mentioned:
        return score + 1
    has_values = spread or len(own) > len(keys) or keys.keys() >= set(ENDS)
    if (
        not (keys and has_values)
        or TABLES[table].naming_key not in (None, *keys)
        or len(outline.open_strips) > len(filled) + spread
        or any(_belies(strip, fields[name], names) for name, strip in own.items())
        or (spread and table != "sites" and not _matrix_fits(outline, keys, names))
    ):
        return 0
    # Rules and lanes share their headers, and lanes are what people list.
    of_kinds = any(names.fits(fields[end], keys[end].sample[0]) for end in ENDS if end in keys)
    return score - (table == "lane_rules" and not of_kinds)
