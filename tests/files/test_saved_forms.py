"""However a table was saved, it reads the same, or the file is refused by name."""

import io
import json
import zipfile

import pytest
import xlsxwriter

from chainwright.files import limits, read_document, read_path, read_uploads
from chainwright.network.problems import InvalidNetwork
from tests.files.old_workbooks import compound, ods, ods_cell, record, xls
from tests.files.uploads import places, read_csv, read_workbook, refusal_of, workbook, zipped

TEXT = "site,quantity\nLérida,1.5\nNA,20\n"
CELLS = [["site", "quantity"], ["Lérida", 1.5], ["NA", 20]]
ROWS = [{"site": "Lérida", "quantity": 1.5}, {"site": "NA", "quantity": 20.0}]
SAVED = {
    "utf-8 with a mark": ("demand.csv", TEXT.encode("utf-8-sig")),
    "utf-16": ("demand.csv", TEXT.encode("utf-16")),
    "utf-16 without a mark": ("demand.csv", TEXT.encode("utf-16-be")),
    "windows code page": ("demand.csv", TEXT.encode("cp1252")),
    "windows line ends": ("demand.csv", TEXT.replace("\n", "\r\n").encode()),
    "old mac line ends": ("demand.csv", TEXT.replace("\n", "\r").encode()),
    "semicolons": ("demand.csv", TEXT.replace(",", ";").replace(".", ",").encode()),
    "tabs": ("Demand.TXT", TEXT.replace(",", "\t").encode()),
    "declared separator": ("demand.csv", b"sep=:\n" + TEXT.replace(",", ":").encode()),
    "pasted with its fence": ("demand.csv", f"```csv\n{TEXT}```\n".encode()),
    "second download": ("Farms - demand (1).csv", TEXT.encode()),
    "doubled ending": ("demand.csv.csv", TEXT.encode()),
    "workbook": ("a.xlsx", workbook(Demand=CELLS)),
    "workbook with a wrong ending": ("a.xls", workbook(demand=CELLS)),
    "workbook named for its table": ("demand.xlsx", workbook(Sheet1=CELLS)),
    "workbook with macros": ("a.xlsm", workbook(demand=CELLS)),
    "excel 97": ("a.xls", xls(CELLS)),
    "opendocument": ("a.ods", ods(CELLS)),
    "zip from a mac": ("a.zip", zipped({"a/demand.csv": TEXT, "__MACOSX/a/._demand.csv": "\0"})),
    "zip from windows": ("a.zip", zipped({"a\\demand.csv": TEXT})),
    "zipped workbook": ("a.zip", zipped({"a.xlsx": workbook(demand=CELLS)})),
    "json": ("a.json", json.dumps({"demand": ROWS}).encode("utf-8-sig")),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(form):
    network, report = read_uploads([SAVED[form]])
    assert network.to_dict() == {"settings": {}, "demand": ROWS}
    assert {problem.severity for problem in report.problems} <= {"notice"}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Московская область", "Нижний Новгород", "Ростов на Дону"]),
        ("cp1250", ["Łódź", "Poznań", "Wrocław"]),
        ("cp1250", ["Plzeň", "Třebíč", "Děčín"]),
        ("cp1250", ["Braşov", "Constanţa", "Bacău"]),
        ("cp1254", ["İzmir", "Eskişehir", "Muğla"]),
        ("cp1252", ["Genève", "Málaga", "Forlì", "København"]),
        ("cp1252", ["Logroño", "Nave nº 2", "Tank 5 m³"]),
        ("cp932", ["東京倉庫", "大阪の店", "横浜工場"]),
        ("cp949", ["서울 창고", "부산 공장", "대구 매장"]),
        ("gb18030", ["北京仓库", "上海门店", "深圳工厂"]),
    ],
)
def test_a_guessed_code_page_is_reported(encoding, names):
    network, report = read_csv(sites="\n".join(["site", *names]).encode(encoding))
    assert network.table("sites")["site"] == names
    assert encoding in report.problems[0].message


def test_a_folder_is_read_without_the_other_files_in_it(tmp_path):
    (tmp_path / "demand.csv").write_text(TEXT, encoding="utf-8")
    (tmp_path / "plan.xlsx").write_bytes(workbook(demand=CELLS))
    (tmp_path / "~$demand.csv").write_bytes(b"\0")
    network, report = read_path(tmp_path)
    assert list(network.table("demand").rows()) == ROWS
    assert places(report) == [("warning", "plan.xlsx", None, None)]


def test_a_missing_path_is_named(tmp_path):
    with pytest.raises(InvalidNetwork, match=r"absent\.xlsx cannot be read"):
        read_path(tmp_path / "absent.xlsx")


def _encrypted_zip():
    content = bytearray(zipped({"demand.csv": TEXT}))
    content[content.index(b"PK\1\2") + 8] |= 1
    return bytes(content)


REFUSED = {
    "damaged or cut short": ("a.xlsx", workbook(demand=CELLS)[:900]),
    "is empty": ("a.xlsx", b""),
    "is not a workbook": ("a.xlsx", b"Dear Anna"),
    "not a kind of file": ("a.md", b"Dear Anna"),
    "a web page": ("a.xls", b"<html></html>"),
    "a PDF": ("a.pdf", b"%PDF-1.7"),
    "a picture": ("demand.csv", b"\x89PNG\r\n"),
    "an archive": ("a.tar.gz", b"\x1f\x8b\x08"),
    "a Word document": ("a.docx", zipped({"word/document.xml": ""})),
    "an Office document of another kind": ("a.doc", compound("WordDocument", b"")),
    "Apple Numbers": ("a.numbers", zipped({"Index/Document.iwa": ""})),
    "a binary workbook": ("a.xlsb", zipped({"xl/workbook.bin": ""})),
    "other than a spreadsheet": ("a.odt", zipped({"mimetype": "text", "content.xml": ""})),
    "a.xls is damaged or cut short": ("a.xls", xls(CELLS)[:2000]),
    "a.xls is protected": ("a.xls", xls(CELLS, in_book=record(0x2F, "H", 1))),
    "a.ods is protected": ("a.ods", ods(CELLS, manifest="<manifest:encryption-data/>")),
    "spans 1,000,000,002 rows": ("a.ods", ods(CELLS, repeated=10**9)),
    "unpacks to 2,000 MB": (
        "a.ods",
        ods(
            [
                [
                    '<table:table-cell><text:p><text:s text:c="2000000000"/></text:p></table:table-cell>'
                ]
            ]
        ),
    ),
    "sheets of a.xls span": (
        "a.xls",
        xls(CELLS, in_sheet=record(0x203, "3Hd", 65000, 65000, 0, 1)),
    ),
    "spans 5,000,001 rows": ("demand.csv", b"1\n" * 5_000_001),
    "not a workbook or a table": ("a.docx", zipped({"[Content_Types].xml": ""})),
    "not a text file": ("demand.csv", b"\1\2\0\0\0\3"),
    "a.zip is protected by a password": ("a.zip", _encrypted_zip()),
    "a.xlsx is protected by a password": (
        "a.xlsx",
        b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    ),
    "mixes encodings, in line 4": (
        "sites.csv",
        "site\nLérida\nTàrrega\n".encode() + b"Val\xe8ncia",
    ),
    "Row 2 has a quotation mark": ("demand.csv", b'site,quantity\n"A,1\nB,2\n'),
    "Row 2 has a huge cell": ("demand.csv", b"site\n" + b"A" * 200_000),
    "line 1, column 12": ("a.json", b'{"demand": }'),
    "stands twice": ("a.json", b'{"demand": [], "demand": []}'),
    "nested too deeply": ("a.json", b"[" * 100_000),
    "not a list of rows": ("a.json", b'{"demand": [1]}'),
    "a plan, not a network": ("a.json", b'{"status": "optimal", "tables": {}}'),
    "No sheet or file is named for a table": ("a.xlsx", workbook(Sheet1=CELLS)),
    "Several files": ("a.zip", zipped({"a.json": "", "b.json": ""})),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_an_unreadable_file_is_refused_with_its_cause(cause):
    assert cause in refusal_of(*REFUSED[cause])


def test_a_zip_that_unpacks_too_large_is_refused_unopened():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("demand.csv", TEXT)
        archive.infolist()[0].file_size = limits.MOST_UNPACKED_BYTES + 1
    assert "unpacks to" in refusal_of("a.zip", stream.getvalue())


def test_a_file_that_is_too_large_is_refused_unopened(tmp_path):
    with (tmp_path / "demand.csv").open("wb") as stream:
        stream.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InvalidNetwork, match="the most is 200 MB"):
        read_path(tmp_path)


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_takes_the_memory():
    content = workbook(lambda book: book["demand"].cell(1_000_000, 16_000, "x"), demand=CELLS)
    assert "stray cell" in refusal_of("a.xlsx", content)


def test_error_cells_and_formulas_without_a_value_are_not_taken_for_blanks():
    _, report = read_workbook(demand=[CELLS[0], ["A", "#N/A"], ["B", "=1+1"]])
    assert [(p.row, p.column, p.value) for p in report.errors] == [
        (2, "quantity", "#N/A"),
        (3, "quantity", "=…"),
    ]


@pytest.mark.parametrize(("saved", "read"), [(7, 7.0), (0, None)])
def test_a_formula_gives_its_saved_value_unless_that_is_a_placeholder(saved, read):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet("demand")
        sheet.write_column(0, 0, ["site", "A"])
        sheet.write(0, 1, "quantity")
        sheet.write_formula(1, 1, "=3+4", None, saved)
    network, report = read_uploads([("a.xlsx", stream.getvalue())])
    assert network.table("demand")["quantity"] == [read]
    assert report.valid == (read is not None)


def test_json_cells_of_the_wrong_shape_are_each_reported():
    cells = [True, [1], float("nan"), 10**400, "7", None]
    network, report = read_document({"demand": [{"site": "A", "quantity": c} for c in cells]})
    assert network.table("demand")["quantity"] == [None, None, None, None, 7.0, None]
    assert [problem.row for problem in report.errors] == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("name", "content", "values"),
    [
        ("a.xls", xls([CELLS[0], ["A", "#N/A"], ["B", "=1/0"]]), ["#N/A", "#DIV/0!"]),
        (
            "a.ods",
            ods(
                [
                    CELLS[0],
                    ["A", ods_cell("#N/A", 'calcext:value-type="error"')],
                    ["B", '<table:table-cell table:formula="of:=1+1"/>'],
                ]
            ),
            ["#N/A", "=…"],
        ),
    ],
    ids=["xls", "ods"],
)
def test_error_cells_are_named_in_every_kind_of_workbook(name, content, values):
    _, report = read_uploads([(name, content)])
    assert places(report) == [("error", "demand", row, "quantity") for row in (2, 3)]
    assert [problem.value for problem in report.errors] == values


_TWO_LINES = [CELLS[0], ["A", 1], [None, 2]]
_SPANNING, _COVERED = ods_cell("A", 'table:number-rows-spanned="2"'), "<table:covered-table-cell/>"
MERGED = {
    "a.xlsx": workbook(lambda book: book["demand"].merge_cells("A2:A3"), demand=_TWO_LINES),
    "a.xls": xls(_TWO_LINES, in_sheet=record(0xE5, "5H", 1, 1, 2, 0, 0)),
    "a.ods": ods([CELLS[0], [_SPANNING, 1], [_COVERED, 2]]),
}


@pytest.mark.parametrize("name", MERGED)
def test_a_key_merged_down_holds_for_each_of_its_rows(name):
    assert read_uploads([(name, MERGED[name])])[0].table("demand")["site"] == ["A", "A"]


def test_a_workbook_that_understates_its_unpacked_size_is_refused():
    sound, stream = zipfile.ZipFile(io.BytesIO(workbook(demand=CELLS))), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for member in sound.infolist():
            archive.writestr(member.filename, sound.read(member) + b" " * 100_000)
            written = archive.infolist()[-1]
            written.file_size, written.CRC = member.file_size, member.CRC
    assert "damaged" in refusal_of("a.xlsx", stream.getvalue())


def test_the_workbooks_in_a_zip_share_the_limit_on_unpacked_bytes(monkeypatch):
    book = workbook(Sheet1=CELLS)
    unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(book)).infolist())
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 2 * unpacked)
    assert read_uploads([("a.zip", zipped({"demand.xlsx": book}))])[1].valid
    assert "unpacks to" in refusal_of("a.zip", zipped({"demand.xlsx": book, "supply.xlsx": book}))
