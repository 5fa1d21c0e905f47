"""The files of a request, and the mapping that they are read with."""

from dataclasses import dataclass, replace
from pathlib import PureWindowsPath
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from chainwright.api.context import Service
from chainwright.engine.importing import Import, parse_mapping
from chainwright.files import Mapping
from chainwright.network.problems import InvalidNetwork, Problem, refusal
from chainwright.store import mappings
from chainwright.store.database import Database

HOW_TO_UPLOAD = "Send the files in the multipart field “file”."


@dataclass(frozen=True)
class Upload:
    content: Import
    remembered: bool = False  # whether its mapping is, and so was not sent

    @property
    def name(self) -> str:
        """Of the only file, without its ending."""
        (name, _), *others = self.content.files
        return "" if others else PureWindowsPath(name).stem  # which parts at either slash

    def remember(self, database: Database) -> None:
        """To call once the files are stored. An empty mapping undoes a remembered one."""
        mapping = self.content.mapping
        if mapping is None or self.remembered:
            return
        shape = self.content.opened.shape
        if mapping.sheets:
            mappings.remember(database, shape, self.content.source, mapping.model_dump())
        else:
            mappings.forget(database, shape)


def _recalled(database: Database, files: list[tuple[str, bytes]]) -> Upload:
    content = Import(files)
    try:
        found = (
            mappings.recall(database, content.opened.shape) if mappings.exist(database) else None
        )
    except InvalidNetwork:
        found = None
    if found is None:
        return Upload(content)
    notice = Problem(
        "notice",
        f"The mapping that was made for {found.source} was used, as the sheets and headers match.",
        "If it does not fit, forget it under “Remembered mappings”, or send another.",
    )
    mapping = Mapping.model_validate(found.mapping)
    return Upload(replace(content, mapping=mapping, notices=[notice]), remembered=True)


def media_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


async def receive(request: Request, service: Service) -> Upload:
    if media_type(request) != "multipart/form-data":
        raise HTTPException(415, HOW_TO_UPLOAD)
    async with request.form() as form:
        parts = [part for part in form.getlist("file") if isinstance(part, UploadFile)]
        files = [(part.filename or "", await part.read()) for part in parts]
        field = form.get("mapping")
        mapping = await field.read() if isinstance(field, UploadFile) else field
    if not files:
        raise refusal("No file was sent.", HOW_TO_UPLOAD)
    if mapping:
        return Upload(Import(files, parse_mapping(mapping)))
    return await run_in_threadpool(_recalled, service.database, files)


Uploaded = Annotated[Upload, Depends(receive)]
