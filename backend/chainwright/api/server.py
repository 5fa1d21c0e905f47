"""Runs the service until it is interrupted."""

import contextlib
import errno
import logging
import os
import socket
from pathlib import Path

import uvicorn

from chainwright.api.app import create_app
from chainwright.api.gate import NO_ACCOUNTS
from chainwright.api.guard import is_personal, public_origin
from chainwright.logs import start_logging
from chainwright.settings import load_settings
from chainwright.store import accounts
from chainwright.store.database import open_database

_SHUTDOWN_SECONDS = 3
_HERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}  # a browser cannot open “every address”


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise ValueError(f"Port {port} is in use. Choose another with --port.") from None
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error
        raise ValueError(f"Port {port} of {host} cannot be used: {cause}.") from None
    # asyncio leaves Nagle's algorithm on for a socket made this way, at 40 ms an answer.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(host: str | None = None, port: int | None = None, data: Path | str | None = None) -> None:
    """Raises ValueError if the configuration cannot be used. Port 0 means any free one."""
    settings = load_settings(host=host, port=port, data=data)
    origin = public_origin(settings)
    if settings.broker_url:
        from chainwright.jobs.broker import celery_app  # a laptop need not load Celery

        celery_app(settings).close()
    start_logging(settings)
    with _listen(settings.host, settings.port) as listener:
        # Tried here first, because uvicorn would bury the message in a traceback.
        with contextlib.closing(open_database(settings)) as database:
            if not (is_personal(settings) or accounts.exist(database)):
                logging.getLogger(__name__).warning(NO_ACCOUNTS)
        config = uvicorn.Config(
            create_app(settings),
            log_config=None,
            access_log=False,
            server_header=False,
            proxy_headers=bool(settings.trusted_proxies),
            forwarded_allow_ips=settings.trusted_proxies,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        host = _HERE.get(settings.host, settings.host)
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        elsewhere = origin or ("this computer's other addresses" if settings.host in _HERE else "")
        also = f" and at {elsewhere}" if elsewhere else ""
        print(f"Chainwright is at {address}{also} (Ctrl-C ends it)", flush=True)
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
