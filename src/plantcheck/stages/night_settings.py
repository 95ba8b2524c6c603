"""The sections of `plant.toml` that only `nightly` acts on. Every run checks them, so they need no heavy import."""

import re

from pydantic import Field, field_validator

from plantcheck.evaluation.partitions import PARTITION_BYTES
from plantcheck.settings import Section

NOTIFY_VARIABLE = "PLANTCHECK_NOTIFY"


class NightlySection(Section):
    """Retries that are not set depend on whether someone is waiting for the run."""

    heading = "nightly"

    retries: int | None = Field(default=None, ge=0)
    retry_delay_seconds: float | None = Field(default=None, ge=0)
    partition_mb: float = Field(default=PARTITION_BYTES / 1e6, ge=0.001)
    dask_wait_seconds: float = Field(default=60, gt=0)


class NotifySection(Section):
    """`engineers` gives, for an engineer, the name of the environment variable that holds their addresses."""

    heading = "notify"

    engineers: dict[str, str] = Field(default_factory=dict)
    max_items: int = Field(default=20, ge=1)
    always: bool = False

    @field_validator("engineers")
    @classmethod
    def _names_only(cls, engineers: dict[str, str]) -> dict[str, str]:
        # Settings are stored with each run, so a URL here would put its password in the store.
        for engineer, variable in engineers.items():
            if not re.fullmatch(rf"{NOTIFY_VARIABLE}_[A-Z0-9_]+", variable):
                raise ValueError(
                    f"for {engineer}, name an environment variable such as {NOTIFY_VARIABLE}_PIPING, and set the URL"
                    " in that variable"
                )
        return engineers
