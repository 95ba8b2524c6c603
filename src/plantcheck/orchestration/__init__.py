"""The stages as a Prefect flow, and the server, schedule and Dask cluster around it."""

import os

# Prefect reads these as it is imported, and every process started from here inherits them.
os.environ.update(
    DO_NOT_TRACK="1",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
)
