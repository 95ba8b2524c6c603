"""The entry point that prefect.yaml deploys: the flow that `plantcheck nightly` runs."""

from plantcheck.orchestration.flow import nightly

__all__ = ["nightly"]
