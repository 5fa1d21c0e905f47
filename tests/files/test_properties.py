"""Export then import changes nothing, and no mangled file raises anything but our own error."""

import io
import json
import unicodedata
import zipfile
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from chainwright.engine.checking import check
from chainwright.files import network_bytes, read_document, read_uploads
from chainwright.files.samples import read_sample
from chainwright.network.fields import SETTINGS, TABLES
from chainwright.network.problems import InvalidNetwork
from chainwright.network.tables import Network
from tests.files.old_workbooks import ods, xls
from tests.files.uploads import zipped

FORMS = ["xlsx", "zip", "json"]
QUICK = settings(max_examples=40, deadline=None, suppress_health_check=list(HealthCheck))
AWKWARD = ["NA", "022", "=SUM(A1)", "'=x", "-1", "1e5", "TRUE", 'a,"b";c', "a\r\nb", "_x0041_"]
AWKWARD += ["<r>x</r>", "{=1}", '="x"', "http://a", "#N/A", "site", "1,234", "Total"]
SAMPLE = read_sample("catalan-tomatoes")

names = st.sampled_from(AWKWARD) | st.text(
    st.characters(exclude_categories=["Cs"], exclude_characters="\0\u200b\ufeff"), max_size=8
).map(lambda text: unicodedata.normalize("NFC", text).strip()).filter(bool)
days = st.dates(date(2000, 1, 1), date(2100, 1, 1)).map(date.isoformat)


def cells(field, pool):
    if field.type == "number":
        return st.floats(field.minimum, field.maximum)
    if field.type == "whole":
        return st.integers(int(field.minimum), int(field.maximum))
    if field.type == "period":
        return st.integers(1, 500) | days | st.sampled_from(["Mar 2027", "2027-W09", "Mar"])
    return days if field.type == "date" else st.sampled_from(field.choices or pool)


@st.composite
def networks(draw):
    # Names that differ only in case are one name, and a last row called Total may be a total.
    pool = draw(st.lists(names, min_size=1, unique_by=lambda n: "".join(n.casefold().split())))
    pool = [name for name in pool if name != "Total"] or ["A"]

    def rows(fields):
        return st.fixed_dictionaries({}, optional={n: cells(f, pool) for n, f in fields.items()})

    chosen = draw(st.sets(st.sampled_from(list(TABLES)[1:]), max_size=3))
    tables = {n: draw(st.lists(rows(TABLES[n].fields).filter(bool), max_size=4)) for n in chosen}
    return Network.from_rows(draw(rows(SETTINGS)), **tables)


def assert_survives(network, form):
    again, report = read_uploads([(f"network.{form}", network_bytes(network, form))])
    assert report.errors == []
    assert again == network


@pytest.mark.parametrize("form", FORMS)
@QUICK
@given(networks())
def test_export_then_import_changes_nothing(form, network):
    assert_survives(network, form)


@pytest.mark.parametrize("form", FORMS)
def test_awkward_names_and_numbers_survive(form):
    sites = [{"site": name, "kind": "farm", "area": 0.1 + 0.2} for name in AWKWARD]
    assert_survives(Network.from_rows({"name": "=1+1"}, sites=sites), form)


@st.composite
def mangled(draw, content):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        patch = draw(st.binary(max_size=4) | st.sampled_from([b",", b'"', b"\n", b"-", b"9" * 20]))
        content = content[:start] + patch + content[start + draw(st.integers(0, 12)) :]
    return content


def assert_read_or_refused(read):
    try:
        network, report = read()
        with suppress(InvalidNetwork):
            check(network, report)
    except InvalidNetwork as refused:
        report = refused.report
        assert report.errors
    assert json.dumps(report.to_dict(), ensure_ascii=False).encode()


EXPORTS = {form: network_bytes(SAMPLE, form) for form in FORMS}
CELLS = [["site", "period", "quantity"], ["Lérida", "Mar-27", 1.5], ["NA", "Apr", "#N/A"]]
EXPORTS |= {"xls": xls(CELLS), "ods": ods(CELLS)}


@pytest.mark.parametrize("form", EXPORTS)
@QUICK
@given(st.data())
def test_a_mangled_file_is_read_or_refused(form, data):
    content = data.draw(mangled(EXPORTS[form]))
    assert_read_or_refused(lambda: read_uploads([(f"network.{form}", content)]))


@pytest.mark.parametrize("form", ["xlsx", "zip", "ods"])
@QUICK
@given(st.data())
def test_a_mangled_part_of_a_sound_archive_is_read_or_refused(form, data):
    archive = zipfile.ZipFile(io.BytesIO(EXPORTS[form]))
    members = {name: archive.read(name) for name in archive.namelist()}
    name = data.draw(st.sampled_from(sorted(members)))
    members[name] = data.draw(mangled(members[name]))
    assert_read_or_refused(lambda: read_uploads([(f"network.{form}", zipped(members))]))


words = st.sampled_from(
    [*TABLES, "site", "kind", "quantity", "period", "planner", "farm", "\ud800"]
)
scalars = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | words
documents = st.recursive(scalars, lambda inner: st.lists(inner) | st.dictionaries(words, inner))


@QUICK
@given(documents | st.dictionaries(words, st.lists(st.dictionaries(words, scalars))))
def test_any_json_is_read_or_refused(document):
    assert_read_or_refused(lambda: read_document(document))
