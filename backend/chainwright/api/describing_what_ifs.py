"""Stored what-ifs as the API's documents, each beside its base."""

import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from chainwright.analysis.savings import Effect, effect
from chainwright.api import schemas_what_ifs as schemas
from chainwright.api.context import Parts
from chainwright.api.describing import describe_run
from chainwright.api.shelf import Shelf
from chainwright.engine.checking import check
from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.problems import InvalidNetwork
from chainwright.planners import get_planner
from chainwright.planners.options import AIMS
from chainwright.planners.plan import Plan
from chainwright.store import what_ifs
from chainwright.store.models import Run, Source, Version, WhatIf
from chainwright.wording import Units, number

_COLUMNS = [name for name in schemas.WhatIf.model_fields if name in WhatIf.__table__.columns]


def changes_of(owner: Run | WhatIf) -> list[Change]:
    return [Change.model_validate(change) for change in owner.changes]


# The list is polled while its runs go on, and validating a large network takes seconds.
@lru_cache(maxsize=1024)
def _misfit(shelf: Shelf, source: Source) -> str | None:
    changes = [Change.model_validate(change) for change in json.loads(source.changes)]
    try:
        check(apply(shelf.network(Source(source.version_id)), changes))
    except InvalidNetwork as error:
        return str(error.report.errors[0])
    return None


def _aim(version: Version, run: Run | None) -> dict[str, Any]:
    options = run.options if run else {}
    default = next((o.name for o in get_planner(version.planner).objectives), None)
    return {name: options.get(name) for name in AIMS} | {
        "objective": options.get("objective") or default,
        "kind": run.kind if run else "solve",
    }


def _tells(run: Run) -> bool:
    """Whether it has an answer, or may yet get one."""
    return not run.ended or (run.headline or {}).get("status") != "no_plan"


def _effect(what_if: WhatIf, run: Run, base: Run) -> Effect | None:
    if not (run.kind == "solve" and run.ended and base.ended and run.headline and base.headline):
        return None
    plan, planner = Plan.from_dict(run.headline), get_planner(run.version.planner)
    measure = next((o for o in planner.objectives if o.name == plan.optimised), None) or planner
    return effect(
        Plan.from_dict(base.headline),
        plan,
        maximise=measure.maximise,
        baseline=what_if.baseline,
        written=Units(run.version.currency).money if measure.in_money else number,
    )


def describe_what_ifs(
    service: Parts, latest: Version, found: Sequence[WhatIf]
) -> list[schemas.WhatIf]:
    runs = what_ifs.latest_runs(service.database, [what_if.id for what_if in found])
    bases = [run for run in what_ifs.base_runs(service.database, latest.id) if _tells(run)]

    def describe(what_if: WhatIf) -> schemas.WhatIf:
        run = runs.get(what_if.id)
        outdated = bool(run and (run.version_id != latest.id or run.changes != what_if.changes))
        base = next((b for b in bases if _aim(latest, b) == _aim(latest, run)), None)
        misfit = _misfit(service.shelf, Source(latest.id, json.dumps(what_if.changes)))
        return schemas.WhatIf(
            **{name: getattr(what_if, name) for name in _COLUMNS},
            changes_in_words=[str(change) for change in changes_of(what_if)],
            fits=misfit is None,
            misfit=misfit,
            latest_run=describe_run(run) if run else None,
            out_of_date=outdated,
            base_run=describe_run(base) if base else None,
            effect=_effect(what_if, run, base) if run and base and not outdated else None,
        )

    return [describe(what_if) for what_if in found]
