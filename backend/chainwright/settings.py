"""The service's configuration, from CHAINWRIGHT_* environment variables."""

from pathlib import Path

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
    slots: int = Field(default=2, ge=1, le=64)  # the runs that are solved at once
    max_upload_mb: int = Field(default=200, ge=1)
    precompile: bool = True  # compile the solvers' kernels in the background at start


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
