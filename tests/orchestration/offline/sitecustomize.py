"""Python loads this into every process of these tests. It stops, and records, any use of the network but loopback."""

import os
import sys

_LOOPBACK = ("127.0.0.1", "::1", "localhost", b"127.0.0.1", b"localhost")


def _audit(event, args):
    if event in ("socket.connect", "socket.bind", "socket.sendto") and isinstance(args[1], tuple):
        host = args[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = args[0]
    else:
        return
    if host not in _LOOPBACK:
        with open(os.environ["OFF_LOOPBACK_LOG"], "a", encoding="utf-8") as log:  # noqa: PTH123
            log.write(f"{event} {host} by {sys.orig_argv[1:4]}\n")
        raise OSError(f"{host} is not loopback")


sys.addaudithook(_audit)
