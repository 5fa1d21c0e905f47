"""Networks and plans as files, the way people really save and type them.

Reading is a pipeline: bytes (`sources`) become raw `sheets`, each gets a `layout`, and its
`cells` are typed. `reading` puts the steps together.
"""

from chainwright.files.delimited import csv_bytes
from chainwright.files.mapping import ColumnSurvey, Mapping, SheetMapping, SheetSurvey, Survey
from chainwright.files.plans import front_workbook, plan_workbook
from chainwright.files.reading import (
    read_document,
    read_path,
    read_uploads,
    shape_of,
    survey,
    uploads_at,
)
from chainwright.files.template import template_bytes
from chainwright.files.writing import network_bytes, write_network

__all__ = [
    "ColumnSurvey",
    "Mapping",
    "SheetMapping",
    "SheetSurvey",
    "Survey",
    "csv_bytes",
    "front_workbook",
    "network_bytes",
    "plan_workbook",
    "read_document",
    "read_path",
    "read_uploads",
    "shape_of",
    "survey",
    "template_bytes",
    "uploads_at",
    "write_network",
]
