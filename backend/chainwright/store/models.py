"""The database's tables. A change here needs a migration in `migrations/versions`."""

import json
import secrets
from datetime import UTC, datetime
from typing import Any, ClassVar, Literal, NamedTuple

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    MetaData,
    String,
    Text,
    TypeDecorator,
    UniqueConstraint,
    false,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

RunState = Literal["queued", "running", "done", "stopped", "failed"]
# A point is one plan of a front, which was opened. It is never queued.
# A cell is a piece of a front that another worker solves. Users never see one.
RunKind = Literal["solve", "study", "pareto", "point", "cell"]
ExperimentKind = Literal["sweep", "tornado", "race"]
UNDER_WAY: tuple[RunState, ...] = ("queued", "running")


def now() -> datetime:
    return datetime.now(UTC)


def new_id() -> str:
    return secrets.token_hex(8)


class Source(NamedTuple):
    """The network that is solved: a version, after any changes. Equal sources mean equal networks."""

    version_id: str
    changes: str = "[]"  # as JSON, so that a source can key a cache


class Instant(TypeDecorator[datetime]):
    """A time in UTC. SQLite forgets the zone, so it is put back on reading."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    # SQLite can only alter a constraint that has a name.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        float: Double,
        datetime: Instant,
        dict[str, Any]: JSON(none_as_null=True),
        list[dict[str, Any]]: JSON(none_as_null=True),
        ExperimentKind: String(16),
        RunState: String(16),
        RunKind: String(16),
    }


class StoredNetwork(Base):
    """What stays the same from one version of a network to the next."""

    __tablename__ = "networks"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    name: Mapped[str]
    latest_version: Mapped[int] = mapped_column(default=1)
    created_at: Mapped[datetime] = mapped_column(default=now, index=True)
    archived: Mapped[bool] = mapped_column(default=False, server_default=false())


class Version(Base):
    """A network's content at one time. It is never changed."""

    __tablename__ = "network_versions"
    __table_args__ = (UniqueConstraint("network_id", "number"),)

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    network_id: Mapped[str] = mapped_column(ForeignKey("networks.id", ondelete="CASCADE"))
    number: Mapped[int]
    planner: Mapped[str]
    currency: Mapped[str]
    unit: Mapped[str]
    table_sizes: Mapped[dict[str, Any]]
    created_at: Mapped[datetime] = mapped_column(default=now)
    note: Mapped[str] = mapped_column(default="", server_default="")  # where it came from
    # The large columns come last, so that SQLite reads the others without passing over them.
    report: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    content: Mapped[bytes] = mapped_column(deferred=True)

    network: Mapped[StoredNetwork] = relationship(lazy="joined", innerjoin=True)

    @property
    def source(self) -> Source:
        return Source(self.id)


class WhatIf(Base):
    """A named list of changes, which is applied to its network's latest version."""

    __tablename__ = "what_ifs"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    network_id: Mapped[str] = mapped_column(
        ForeignKey("networks.id", ondelete="CASCADE"), index=True
    )
    name: Mapped[str]
    changes: Mapped[list[dict[str, Any]]]
    baseline: Mapped[bool] = mapped_column(default=False)  # it fixes things as they are today
    revision: Mapped[int] = mapped_column(
        default=1
    )  # so that two editors never overwrite each other
    created_at: Mapped[datetime] = mapped_column(default=now)


class Experiment(Base):
    """Runs that were queued together, to be read together."""

    __tablename__ = "experiments"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    version_id: Mapped[str] = mapped_column(
        ForeignKey("network_versions.id", ondelete="CASCADE"), index=True
    )
    kind: Mapped[ExperimentKind]
    name: Mapped[str]
    design: Mapped[dict[str, Any]]  # what is varied, and how
    created_at: Mapped[datetime] = mapped_column(default=now)

    version: Mapped[Version] = relationship(lazy="joined", innerjoin=True)


class RememberedMapping(Base):
    """How to read files whose sheets and headers have this shape."""

    __tablename__ = "mappings"

    shape: Mapped[str] = mapped_column(primary_key=True)
    source: Mapped[str]  # the names of the files that it was made for
    mapping: Mapped[dict[str, Any]]
    saved_at: Mapped[datetime]


class Run(Base):
    __tablename__ = "runs"
    __table_args__ = (
        UniqueConstraint("parent_id", "study"),
        Index(None, "state", "created_at"),
    )

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    version_id: Mapped[str] = mapped_column(
        ForeignKey("network_versions.id", ondelete="CASCADE"), index=True
    )
    kind: Mapped[RunKind]
    # The run whose plan this one studies or goes on from, or whose point it is.
    parent_id: Mapped[str | None] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"))
    study: Mapped[str | None]  # the name of a study, or the id of a point
    options: Mapped[dict[str, Any]]
    libraries: Mapped[dict[str, Any]] = mapped_column(default=dict)

    state: Mapped[RunState] = mapped_column(default="queued")
    stop_requested: Mapped[bool] = mapped_column(default=False)
    message: Mapped[str] = mapped_column(default="")
    error: Mapped[str | None]
    refused: Mapped[bool] = mapped_column(default=False)  # the options are at fault for the error
    seconds: Mapped[float] = mapped_column(default=0.0)  # of the time limit, over all attempts
    progress: Mapped[dict[str, Any] | None]  # the latest point of the curve
    headline: Mapped[dict[str, Any] | None]  # the result without its tables

    attempts: Mapped[int] = mapped_column(default=0)
    worker: Mapped[str | None]
    claim: Mapped[str | None] = mapped_column(String(32))  # only its holder may write to the run
    heartbeat_at: Mapped[datetime | None]

    created_at: Mapped[datetime] = mapped_column(default=now)
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]

    name: Mapped[str] = mapped_column(default="", server_default="")
    archived: Mapped[bool] = mapped_column(default=False, server_default=false())
    # Its own copy, because a what-if may be edited or deleted later.
    changes: Mapped[list[dict[str, Any]]] = mapped_column(default=list, server_default="[]")
    what_if_id: Mapped[str | None] = mapped_column(
        ForeignKey("what_ifs.id", ondelete="SET NULL"), index=True
    )
    experiment_id: Mapped[str | None] = mapped_column(
        ForeignKey("experiments.id", ondelete="CASCADE"), index=True
    )
    position: Mapped[int] = mapped_column(default=0, server_default="0")  # in its experiment

    owner: Mapped[str | None]  # the name of the account that queued it
    # Digests of a request's Idempotency-Key, and of the request.
    request_key: Mapped[str | None] = mapped_column(String(64), unique=True, index=True)
    request_digest: Mapped[str | None] = mapped_column(String(64))

    version: Mapped[Version] = relationship(lazy="joined", innerjoin=True)

    @property
    def source(self) -> Source:
        return Source(self.version_id, json.dumps(self.changes))

    @property
    def ended(self) -> bool:
        return self.state not in UNDER_WAY


class Result(Base):
    """A run's best result so far. It is apart from the run, whose row each heartbeat rewrites."""

    __tablename__ = "run_results"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    content: Mapped[bytes]


class Point(Base):
    """A point of a run's convergence curve. They are numbered from 1."""

    __tablename__ = "run_points"

    run_id: Mapped[str] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    seconds: Mapped[float]
    iteration: Mapped[int]
    best: Mapped[float | None]
    bound: Mapped[float | None]

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("seconds", "iteration", "best", "bound")}
