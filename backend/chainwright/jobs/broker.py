"""Celery, as a doorbell. A message names no run: it only says that the queue is worth a look.

So a message that is lost costs a second, and one that is delivered twice costs nothing.
"""

import logging
import threading
from typing import Self
from urllib.parse import urlsplit

from celery import Celery

from chainwright.settings import Settings

_log = logging.getLogger(__name__)
QUEUE = "chainwright"
TASK = "chainwright.drain"
_PATIENCE_SECONDS = 3


def celery_app(settings: Settings) -> Celery:
    """Raises ValueError if the broker's URL cannot be used. It connects to nothing yet."""
    try:
        url = urlsplit(settings.broker_url or "")
        usable = url.scheme in ("redis", "rediss") and url.hostname and url.port != 0
    except ValueError:
        usable = False
    if not usable:
        raise ValueError("CHAINWRIGHT_BROKER_URL must name Redis, as in redis://localhost:6379/0.")
    app = Celery("chainwright", set_as_current=False)
    app.conf.update(
        broker_url=settings.broker_url,
        # Celery would otherwise accept any certificate.
        broker_use_ssl={"ssl_cert_reqs": "required"} if url.scheme == "rediss" else None,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        broker_transport_options={
            "socket_connect_timeout": _PATIENCE_SECONDS,
            "socket_timeout": _PATIENCE_SECONDS,
            "socket_keepalive": True,
            "max_retries": 0,
        },
        accept_content=["json"],
        task_serializer="json",
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=True,
    )
    return app


class Bell:
    """Sends its messages from a thread, so that whoever rings never waits for Redis."""

    def __init__(self, app: Celery) -> None:
        self._app = app
        self._rung = threading.Event()
        self._leaving = False
        self._thread = threading.Thread(target=self._send, name="bell", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving = True
        self._rung.set()
        self._thread.join(1)

    def ring(self) -> None:
        self._rung.set()

    def _send(self) -> None:
        away = False
        while not self._leaving and self._rung.wait():
            self._rung.clear()
            try:
                self._app.send_task(TASK, ignore_result=True)
            except Exception as error:
                if not away:
                    _log.warning("Redis is away, so runs may start a second later: %s", error)
                away = True
            else:
                away = False
