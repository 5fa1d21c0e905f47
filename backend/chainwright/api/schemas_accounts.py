"""The documents of the API about accounts, and those for admins."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from chainwright.api.schemas import Label, Schema
from chainwright.store.account_models import Role
from chainwright.store.passwords import LONGEST

Password = Annotated[str, Field(max_length=LONGEST, json_schema_extra={"format": "password"})]


class _Given(BaseModel):
    model_config = ConfigDict(extra="forbid")


class NameAndPassword(_Given):
    name: Label
    password: Password


class NewUser(NameAndPassword):
    role: Role = "planner"


class NewPassword(_Given):
    password: Password


class PasswordChange(NewPassword):
    current: Password


class UserAmendment(_Given):
    """What is left out stays as it is."""

    role: Role | None = None
    disabled: bool | None = None


class TokenRequest(_Given):
    name: Annotated[Label, Field(min_length=1, description="What it is for.")]


class Account(Schema):
    name: str | None = Field(description="Null on a server that has no accounts.")
    role: Role


class User(Schema):
    name: str
    role: Role
    disabled: bool
    created_at: datetime
    last_login_at: datetime | None


class _Credential(Schema):
    id: str
    created_at: datetime
    last_used_at: datetime | None = Field(description="To within a minute.")


class Login(_Credential):
    address: str
    browser: str = Field(description="Its User-Agent.")
    expires_at: datetime
    current: bool = Field(False, description="Whether this call was made with it.")


class Token(_Credential):
    name: str


class NewToken(Token):
    secret: str = Field(description="Send it as `Authorization: Bearer`. It is never shown again.")


class StoredUpload(Schema):
    id: str
    name: str
    archived: bool
    created_at: datetime
    versions: int
    bytes: int = Field(description="What all its versions take in the database, without runs.")
    stored_by: list[str] = Field(description="The accounts that stored a version.")


class Deed(Schema):
    id: str
    at: datetime
    account: str | None = Field(description="Null if no known account was behind it.")
    address: str
    call: str = Field(description="The operation's id, or `fail_to_log_in`.")
    action: str
    subject: str
