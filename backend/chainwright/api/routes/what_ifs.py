"""Named lists of changes to a network, and their runs."""

import json
from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Body, Depends, HTTPException, Query, Response

from chainwright.analysis.as_is import Today, as_is, today
from chainwright.analysis.forcing import SiteStanding, combined, standings
from chainwright.analysis.levers import filters, levers
from chainwright.api import schemas, schemas_what_ifs
from chainwright.api.context import API, AnyRun, LatestVersion, Parts, Service
from chainwright.api.describing_what_ifs import changes_of, describe_what_ifs
from chainwright.api.parameters import Paged
from chainwright.api.queuing import Queuing, fitting_options, queue_run
from chainwright.engine.checking import Checked, check
from chainwright.network.change_text import change_text
from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.differences import differences
from chainwright.network.problems import InvalidNetwork, Report
from chainwright.planners.options import FrontOptions, Options
from chainwright.store import networks, what_ifs
from chainwright.store.models import RunKind, Source, Version, WhatIf

router = APIRouter(tags=["what-ifs"])

_PREVIEWED_ROWS = 30


def _what_if(what_if_id: str, service: Service) -> WhatIf:
    return what_ifs.get(service.database, what_if_id)


AnyWhatIf = Annotated[WhatIf, Depends(_what_if)]


def _changed(service: Parts, version: Version, changes: Sequence[Change]) -> Checked:
    """Raises InvalidNetwork unless the changes fit."""
    return service.shelf.checked(_source(version, changes))


def _source(version: Version, changes: Sequence[Change]) -> Source:
    return Source(version.id, json.dumps(_stored(changes)))


def _stored(changes: Sequence[Change]) -> list[dict[str, Any]]:
    return [change.model_dump() for change in changes]


def _columns(name: str, changes: Sequence[Change]) -> dict[str, Any]:
    name, longest = name or "; ".join(map(str, changes)), schemas_what_ifs.LONGEST_NAME
    shown = name if len(name) <= longest else f"{name[: longest - 1]}…"
    return {"name": shown, "changes": _stored(changes)}


def _options(
    service: Parts,
    version: Version,
    changes: Sequence[Change],
    kind: RunKind,
    given: dict[str, Any],
) -> Options | FrontOptions:
    """Raises unless the changes fit, and the options fit the changed network."""
    _changed(service, version, changes)
    return fitting_options(service, version, _source(version, changes), kind, given)


def _run_columns(what_if: WhatIf | None) -> dict[str, Any]:
    if what_if is None:
        return {}
    return {"name": what_if.name, "changes": what_if.changes, "what_if_id": what_if.id}


@router.post("/networks/{network_id}/what-ifs", status_code=201)
def create_what_if(
    version: LatestVersion, given: schemas_what_ifs.NewWhatIf, response: Response, service: Service
) -> schemas_what_ifs.WhatIf:
    """Stores a list of changes. The answer is 422 if they do not fit the latest version."""
    _changed(service, version, given.changes)
    columns = _columns(given.name, given.changes)
    what_if = what_ifs.add(service.database, version.network_id, baseline=given.baseline, **columns)
    response.headers["Location"] = f"{API}/what-ifs/{what_if.id}"
    return describe_what_ifs(service, version, [what_if])[0]


@router.get("/networks/{network_id}/what-ifs")
def list_what_ifs(
    version: LatestVersion, paging: Paged, service: Service
) -> schemas.Page[schemas_what_ifs.WhatIf]:
    """The network's what-ifs: baselines first, then the newest."""
    found, total = what_ifs.page(service.database, version.network_id, paging.offset, paging.limit)
    return schemas.Page(**paging.around(describe_what_ifs(service, version, found), total))


@router.post("/networks/{network_id}/what-ifs/preview")
def preview_changes(
    version: LatestVersion, given: schemas_what_ifs.ChangeList, service: Service
) -> schemas_what_ifs.ChangePreview:
    """What a list of changes would do to the latest version. Nothing is stored."""
    base, found = service.shelf.checked(version.source), None
    try:
        network = apply(base.network, given.changes)
        found = differences(base.network, network, listed=_PREVIEWED_ROWS)
        report = check(network).report
    except InvalidNetwork as error:
        report = error.report
    known = {problem.message for problem in base.report.problems}
    brought = Report([p for p in report.problems if p.message not in known], report.unlisted)
    return schemas_what_ifs.ChangePreview(
        changes_in_words=[str(change) for change in given.changes],
        changes_as_text=[change_text(change) for change in given.changes],
        differences=found,
        report=schemas.ValidationReport(**brought.to_dict() | {"valid": report.valid}),
    )


@router.get("/networks/{network_id}/levers")
def get_levers(version: LatestVersion, service: Service) -> schemas_what_ifs.Levers:
    """The columns and settings that the network's planner reads, and the names for `where`."""
    checked = service.shelf.checked(version.source)
    return schemas_what_ifs.Levers(levers=levers(checked), filters=filters(checked))


@router.get("/networks/{network_id}/as-is")
def get_today(
    version: LatestVersion,
    service: Service,
    what_if_id: Annotated[str | None, Query(description="A baseline to start from.")] = None,
) -> Today:
    """The sites, or the herd starts, that a baseline can fix, and those that are in place."""
    changes = changes_of(what_ifs.get(service.database, what_if_id)) if what_if_id else []
    return today(_changed(service, version, changes))


@router.post("/networks/{network_id}/as-is")
def fix_today(
    version: LatestVersion, given: schemas_what_ifs.AsIs, service: Service
) -> list[Change]:
    """The changes of a baseline with just these sites or herd starts. Nothing is stored."""
    return as_is(service.shelf.checked(version.source), given.sites, given.starts)


@router.get("/what-ifs/{what_if_id}")
def get_what_if(what_if: AnyWhatIf, service: Service) -> schemas_what_ifs.WhatIf:
    """A what-if, whether it still fits, and how its latest run stands to the base's."""
    version = networks.latest_version(service.database, what_if.network_id)
    return describe_what_ifs(service, version, [what_if])[0]


@router.put("/what-ifs/{what_if_id}")
def revise_what_if(
    what_if: AnyWhatIf, given: schemas_what_ifs.RevisedWhatIf, service: Service
) -> schemas_what_ifs.WhatIf:
    """Replaces the name and the changes. The answer is 409 unless `revision` is the latest."""
    version = networks.latest_version(service.database, what_if.network_id)
    _changed(service, version, given.changes)
    columns = _columns(given.name, given.changes)
    columns |= given.model_dump(include={"baseline"}, exclude_unset=True)
    if revised := what_ifs.revise(service.database, what_if.id, given.revision, **columns):
        return describe_what_ifs(service, version, [revised])[0]
    raise HTTPException(
        409,
        f"This edit is based on revision {given.revision}, and the what-if has been saved since. "
        "Nothing was stored. Look at it again, or save yours as a new what-if.",
    )


@router.delete("/what-ifs/{what_if_id}", status_code=204)
def delete_what_if(what_if_id: str, service: Service) -> None:
    """Its runs are kept."""
    what_ifs.remove(service.database, what_if_id)


@router.post("/what-ifs/{what_if_id}/runs", status_code=202)
def solve_what_if(
    what_if: AnyWhatIf,
    response: Response,
    service: Queuing,
    request: Annotated[schemas.RunRequest | None, Body()] = None,
) -> schemas.Run:
    """Queues a run of the network's latest version with the changes. 422 if one no longer fits."""
    version = networks.latest_version(service.database, what_if.network_id)
    request = request or schemas.SolveRequest.model_validate({})
    given = request.model_dump(exclude={"kind"})
    options = _options(service, version, changes_of(what_if), request.kind, given)
    return queue_run(service, version, options, response, **_run_columns(what_if))


@router.post("/runs/{run_id}/what-ifs", status_code=202)
def try_changes(
    run: AnyRun, given: schemas_what_ifs.NamedChanges, response: Response, service: Queuing
) -> schemas.Run:
    """Makes a what-if of the run's changes and these, and queues it with the run's options.

    A what-if with the same changes is used again, and none is made if the changes cancel out.
    """
    version = networks.latest_version(service.database, run.version.network_id)
    changes = combined(service.shelf.network(version.source), changes_of(run), given.changes)
    options = _options(service, version, changes, run.kind, run.options)
    what_if = what_ifs.find(service.database, version.network_id, _stored(changes))
    if changes and not what_if:
        what_if = what_ifs.add(
            service.database, version.network_id, **_columns(given.name, changes)
        )
    return queue_run(service, version, options, response, **_run_columns(what_if))


@router.get("/runs/{run_id}/sites")
def list_sites(run: AnyRun, service: Service) -> list[SiteStanding]:
    """The sites that can be forced in or out, with their status in this run."""
    base, changed = map(service.shelf.network, (run.version.source, run.source))
    return standings(base, changed, run.version.planner)
