"""The tables of accounts."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column

from chainwright.store.models import Base, new_id, now

Role = Literal["viewer", "planner", "admin"]  # each may do all that those before it may


class User(Base):
    """It is never renamed or deleted, because runs and the log keep its name as text."""

    __tablename__ = "users"

    name: Mapped[str] = mapped_column(String(64), primary_key=True)
    role: Mapped[Role] = mapped_column(String(16))
    password_hash: Mapped[str]
    disabled: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[datetime] = mapped_column(default=now)
    last_login_at: Mapped[datetime | None]

    @property
    def standing(self) -> str:
        return f"{self.name} ({self.role}{', disabled' if self.disabled else ''})"


class Credential(Base):
    """A random secret that stands for an account. Only its digest is kept."""

    __abstract__ = True

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    account: Mapped[str] = mapped_column(ForeignKey("users.name", ondelete="CASCADE"), index=True)
    digest: Mapped[str] = mapped_column(String(64), unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    last_used_at: Mapped[datetime | None]


class Login(Credential):
    __tablename__ = "logins"
    __table_args__ = ({"info": {"passing": True}},)

    address: Mapped[str]
    browser: Mapped[str]
    expires_at: Mapped[datetime]


class Token(Credential):
    __tablename__ = "api_tokens"

    name: Mapped[str]


class Attempt(Base):
    """A try at a password that failed or is under way, once for each tally that it counts in."""

    __tablename__ = "login_attempts"
    __table_args__ = ({"info": {"passing": True}},)

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    tally: Mapped[str] = mapped_column(index=True)
    account: Mapped[str]  # a digest, as what was typed for a name may be a password
    at: Mapped[datetime] = mapped_column(default=now, index=True)


class Deed(Base):
    """A line of the log of who did what."""

    __tablename__ = "deeds"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    at: Mapped[datetime] = mapped_column(default=now, index=True)
    account: Mapped[str | None]
    address: Mapped[str]
    call: Mapped[str]  # the operation's id
    action: Mapped[str]  # the same in words
    subject: Mapped[str]  # as it was called then
    network_id: Mapped[str | None] = mapped_column(String(32), index=True)  # outlives the network
