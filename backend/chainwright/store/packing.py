"""Networks and results as stored bytes: the number of the format, then compressed JSON."""

import hashlib
import zlib
from dataclasses import asdict, dataclass
from typing import Any

from pydantic_core import from_json, to_json

from chainwright.engine.cells import CellResult, CellTask
from chainwright.network.changes import Change
from chainwright.network.changing import apply
from chainwright.network.tables import Network, Table
from chainwright.planners.aims import Aim
from chainwright.planners.front import Front
from chainwright.planners.options import Options
from chainwright.planners.plan import Plan

# Raise this when a stored shape changes, and go on reading the earlier ones.
FORMAT = 1


@dataclass(frozen=True)
class Packed:
    """A run's result, ready to store."""

    content: bytes
    headline: dict[str, Any] | None = None


def pack(document: object) -> bytes:
    text = to_json(document, fallback=lambda numpy_value: numpy_value.tolist())
    return bytes([FORMAT]) + zlib.compress(text, level=1)


def json_of(content: bytes) -> bytes:
    if content[0] != FORMAT:
        raise ValueError(f"This was stored in format {content[0]}, by a newer Chainwright.")
    return zlib.decompress(content[1:])


def unpack(content: bytes) -> Any:
    return from_json(json_of(content))


def pack_network(network: Network) -> bytes:
    tables = {name: table.columns for name, table in network.tables.items()}
    return pack({"settings": network.settings, "tables": tables})


def unpack_network(content: bytes, changes: str = "[]") -> Network:
    """`changes` are those of a source. Raises InvalidNetwork if one does not fit."""
    document = unpack(content)
    tables = {name: Table(name, columns) for name, columns in document["tables"].items()}
    made = [Change.model_validate(change) for change in from_json(changes)]
    return apply(Network(document["settings"], tables), made)


def pack_plan(plan: Plan) -> Packed:
    document = plan.to_dict()
    headline = {key: value for key, value in document.items() if key not in ("trace", "tables")}
    return Packed(pack(document), headline)


def unpack_plan(content: bytes) -> Plan:
    return Plan.from_dict(unpack(content))


def point_id(plan: Plan) -> str:
    """Stays the same while a front grows around the point. No two points share their values."""
    return hashlib.sha256(to_json(plan.objectives, fallback=float)).hexdigest()[:10]


def pack_front(front: Front) -> Packed:
    """Its headline has enough of each point to draw the front."""
    document = front.to_dict()
    briefs = [
        {"id": point_id(plan)}
        | {key: getattr(plan, key) for key in ("objectives", "optimised", "gap", "summary")}
        for plan in front.points
    ]
    return Packed(pack(document), document | {"points": briefs})


def unpack_front(content: bytes) -> Front:
    return Front.from_dict(unpack(content))


def pack_task(task: CellTask) -> bytes:
    """Without its options, which are those of its run."""
    return pack({"aim": asdict(task.aim), "start": task.start and task.start.to_dict()})


def unpack_task(content: bytes, options: Options) -> CellTask:
    document = unpack(content)
    start = document["start"] and Plan.from_dict(document["start"])
    return CellTask(Aim(**document["aim"]), options, start)


def pack_result(result: CellResult) -> bytes:
    return pack(vars(result) | {"plan": result.plan.to_dict()})


def unpack_result(content: bytes) -> CellResult:
    document = unpack(content)
    return CellResult(**document | {"plan": Plan.from_dict(document["plan"])})
