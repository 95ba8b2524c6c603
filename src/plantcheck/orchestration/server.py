"""The Prefect server that a night reports to: the one that `PREFECT_API_URL` names, or one started for the purpose."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import getproxies

from plantcheck.errors import PlantcheckError
from plantcheck.orchestration import server_process

_SECONDS_TO_STOP = 60
_SECONDS_TO_FLUSH = 30


class LocalServer:
    """A server in a child process. It takes `port` if that is free, and another if not."""

    def __init__(self, home: Path, port: int, *, lasting: bool) -> None:
        home.mkdir(parents=True, exist_ok=True)
        self.log = home / "plantcheck-server.log"
        mode = "lasting" if lasting else "brief"
        with self.log.open("ab") as log:
            # In a group of its own it is spared Ctrl-C, and so can still record how the run ended.
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", server_process.__name__, str(home), str(port), mode],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=os.environ | {"PREFECT_HOME": str(home)},
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )

    def address(self) -> str:
        """Wait for the server, however long a first start takes. Ask once."""
        assert self.process.stdout
        for line in self.process.stdout:
            if line.startswith(b"http://"):
                return line.decode("ascii").strip()
        raise PlantcheckError(f"the local Prefect server did not start; the cause is in {self.log}")

    def stop(self) -> None:
        try:
            self.process.communicate(timeout=_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.communicate()


@contextmanager
def prefect_server(*, lasting: bool) -> Iterator[LocalServer | None]:
    """Point this process and its children at a server that answers. Gives the server if it was started here."""
    from prefect.settings import get_current_settings

    settings = get_current_settings()
    if settings.api.url:
        if urlsplit(settings.api.url).hostname in (server_process.HOST, "localhost"):
            _bypass_proxy()
        if fault := unreachable(settings.api.url):
            raise PlantcheckError(f"{fault}; start it, or unset PREFECT_API_URL to have one started for you")
        yield None
        return
    _bypass_proxy()
    server = LocalServer(settings.home, settings.server.api.port if lasting else 0, lasting=lasting)
    try:
        from prefect.context import refresh_global_settings_context

        address = server.address()
        os.environ.update(PREFECT_API_URL=f"{address}/api", PREFECT_UI_URL=address)
        refresh_global_settings_context()
        try:
            yield server
        finally:
            flush()
    finally:
        server.stop()


def unreachable(url: str) -> str | None:
    """Why the API at `url` cannot be used, if it cannot."""
    import httpx
    from prefect.client.orchestration import get_client
    from prefect.settings import PREFECT_API_URL, temporary_settings

    try:
        with temporary_settings({PREFECT_API_URL: url}), get_client(sync_client=True) as client:
            client.read_flows(limit=1)
    except (httpx.HTTPError, httpx.InvalidURL, RuntimeError, ValueError) as error:
        # The URL, which errors quote, may hold a password.
        host = urlsplit(url).netloc.rpartition("@")[2] or "PREFECT_API_URL"
        cause = f"HTTP {error.response.status_code}" if isinstance(error, httpx.HTTPStatusError) else "no answer"
        return f"the Prefect server at {host} cannot be used ({cause})"
    return None


def flush() -> None:
    """Send the logs and events that are still queued. Sent after their server has stopped, they end in tracebacks."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    APILogWorker.drain_all(timeout=_SECONDS_TO_FLUSH)
    EventsWorker.drain_all(timeout=_SECONDS_TO_FLUSH)


def _bypass_proxy() -> None:
    """A company's proxy would otherwise be asked for this machine's own server."""
    proxies = getproxies()
    if proxies:
        # Once no_proxy is set, Python no longer looks for proxies in the Windows registry.
        os.environ.update({f"{scheme}_proxy": url for scheme, url in proxies.items()})
        spared = [proxies.get("no"), server_process.HOST, "localhost"]
        os.environ["no_proxy"] = "*" if spared[0] == "*" else ",".join(filter(None, spared))
