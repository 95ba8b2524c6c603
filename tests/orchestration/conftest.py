import os
from unittest import mock

import pytest

from plantcheck.orchestration.server import LocalServer
from tests.orchestration.harness import Api, Webhook, assert_stayed_on_loopback, environment


@pytest.fixture(scope="session")
def _prefect(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    env = environment(folder)
    with mock.patch.dict(os.environ, env, clear=True):
        server = LocalServer(folder / "prefect", 0, lasting=False)
    try:
        yield Api(server.address(), env)
    finally:
        server.stop()


@pytest.fixture
def api(_prefect):
    """The one Prefect server of these tests."""
    yield _prefect
    assert_stayed_on_loopback(_prefect.env)


@pytest.fixture
def webhook(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Webhook() as server:
        yield server
        server.shutdown()


@pytest.fixture
def plant(tmp_path):
    return tmp_path / "plant"
