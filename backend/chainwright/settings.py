"""The service's configuration, from CHAINWRIGHT_* environment variables."""

from pathlib import Path
from typing import Literal

from platformdirs import user_data_path
from pydantic import Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

_PREFIX = "CHAINWRIGHT_"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=_PREFIX, env_ignore_empty=True, frozen=True)

    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    data: Path = Field(default_factory=lambda: user_data_path("chainwright", appauthor=False))
    database_url: str | None = None  # a SQLite file in `data` if left out
    broker_url: str | None = None  # with it, runs go to `chainwright worker` processes
    public_url: str | None = None  # as users reach the server, if that is through a proxy
    trusted_proxies: str = ""  # addresses whose X-Forwarded-For is believed, comma-separated
    slots: int = Field(default=2, ge=1, le=64)  # the runs that are solved at once
    memory_mb: int | None = Field(default=None, ge=1)  # the most that one run's processes may use
    # A worker without a heartbeat for this long is taken for dead.
    silence_seconds: float = Field(default=30, ge=1)
    # For each account. Without accounts there is no limit.
    max_time_limit: float = Field(default=3600, gt=0)
    max_queued_runs: int = Field(default=200, ge=1)
    log_format: Literal["json", "text"] | None = None  # text on a terminal if left out
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    max_upload_mb: int = Field(default=200, ge=1)
    precompile: bool = True  # start, compile and load the solvers and maps ahead of need


def load_settings(**given: object) -> Settings:
    """The given values, then the environment, then the defaults. None means not given."""
    try:
        return Settings(**{k: v for k, v in given.items() if v is not None})  # type: ignore[arg-type]
    except ValidationError as error:
        faults = (
            f"{fault['loc'][0]} ({_PREFIX}{str(fault['loc'][0]).upper()}): {fault['msg']}."
            for fault in error.errors()
        )
        raise ValueError(" ".join(faults)) from None
