"""Runs the service until it is interrupted."""

import contextlib
import errno
import os
import socket
from pathlib import Path

import uvicorn

from chainwright.api.app import create_app
from chainwright.api.guard import is_loopback
from chainwright.logs import start_logging
from chainwright.settings import load_settings
from chainwright.store.database import open_database

_SHUTDOWN_SECONDS = 3


def _listen(host: str, port: int) -> socket.socket:
    if not is_loopback(host):
        raise ValueError(
            f"Chainwright has no login, so it serves this computer only, and not “{host}”. "
            "Use 127.0.0.1, ::1 or localhost."
        )
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise ValueError(f"Port {port} is in use. Choose another with --port.") from None
        cause = os.strerror(error.errno) if error.errno else error
        raise ValueError(f"Port {port} of {host} cannot be used: {cause}.") from None
    # asyncio leaves Nagle's algorithm on for a socket made this way, at 40 ms an answer.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(host: str | None = None, port: int | None = None, data: Path | str | None = None) -> None:
    """Raises ValueError if the configuration cannot be used. Port 0 means any free one."""
    settings = load_settings(host=host, port=port, data=data)
    start_logging(settings)
    with _listen(settings.host, settings.port) as listener:
        # Tried here first, because uvicorn would bury the message in a traceback.
        open_database(settings).close()
        config = uvicorn.Config(
            create_app(settings),
            log_config=None,
            access_log=False,
            server_header=False,
            proxy_headers=False,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        name = f"[{settings.host}]" if ":" in settings.host else settings.host
        address = f"http://{name}:{listener.getsockname()[1]}"
        print(f"Chainwright is at {address} (Ctrl-C ends it)", flush=True)
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
