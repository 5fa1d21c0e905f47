import io

import openpyxl


def test_a_what_if_s_files_say_what_was_solved(server):
    more = {"action": "multiply", "table": "demand", "column": "quantity", "value": 1.1}
    made = server.post(f"/networks/{server.add_sample()}/what-ifs", {"changes": [more]})
    run = server.ended(server.post(f"/what-ifs/{made['id']}/runs", {"method": "mip"})["id"])
    export = f"/runs/{run['id']}/export"
    book = openpyxl.load_workbook(io.BytesIO(server.api.get(export).content))
    summary = " ".join(str(cell.value) for cell in book["summary"]["A"])
    for text in (summary, server.api.get(export, params={"format": "html"}).text):
        assert "for version 1 of" in text
        assert "What-if changes: Demand +10%." in text
    assert book["limits"]["A2"].value == "Harvest"
