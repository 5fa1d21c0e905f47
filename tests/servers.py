"""PostgreSQL and Redis servers of the tests' own, on free loopback ports, to stop and start at will."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg
import redis

from tests.live_server import wait_for


class Missing(Exception):  # noqa: N818
    """A server's program is not installed."""


def _program(name, package):
    folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    if found := shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)])):
        return found
    raise Missing(f"{name} was not found. Install {package} to run this test.")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class _Server:
    """Use it in a `with` block."""

    def __enter__(self):
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="chainwright-test-"))
        try:
            self._prepare()
            self.start()
        except BaseException:
            shutil.rmtree(self.folder)
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def _prepare(self):
        self._how = {"cwd": self.folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}

    def start(self):
        self.process = subprocess.Popen(self._command(), **self._how)

        def is_up():
            assert self.process.poll() is None, f"{self._command()[0]} did not start."
            return self._answers()

        wait_for(is_up)

    def stop(self):
        """Drops every connection at once. Both servers take SIGINT that way."""
        self.process.send_signal(signal.SIGINT)
        self.process.wait(60)


class Postgres(_Server):
    def _prepare(self):
        super()._prepare()
        initdb = _program("initdb", "PostgreSQL")
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # it refuses to run as root
            self._how["user"] = "nobody"
            shutil.chown(self.folder, "nobody")
        flags = ["--auth=trust", "--username=chainwright", "--encoding=UTF8", "--locale=C.UTF-8"]
        subprocess.run([initdb, *flags, "--no-sync", "data"], check=True, **self._how)

    def _command(self):
        settings = ["--listen_addresses=127.0.0.1", "--unix_socket_directories=", "--fsync=off"]
        return [_program("postgres", "PostgreSQL"), "-D", "data", f"--port={self.port}", *settings]

    def _connect(self):
        return psycopg.connect(
            host="127.0.0.1", port=self.port, user="chainwright", dbname="postgres", autocommit=True
        )

    def _answers(self):
        try:
            self._connect().close()
        except psycopg.OperationalError:
            return False
        return True

    def new_database(self):
        """The URL of an empty one."""
        name = f"test_{secrets.token_hex(6)}"
        with self._connect() as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"postgresql+psycopg://chainwright@127.0.0.1:{self.port}/{name}"


class Redis(_Server):
    def _prepare(self):
        super()._prepare()
        self._numbers = iter(range(1, 256))

    def _command(self):
        flags = [
            "--bind",
            "127.0.0.1",
            "--port",
            str(self.port),
            "--save",
            "",
            "--databases",
            "256",
        ]
        return [_program("redis-server", "Redis"), *flags]

    def client(self):
        return redis.Redis("127.0.0.1", self.port)

    def _answers(self):
        try:
            with self.client() as client:
                return client.ping()
        except redis.ConnectionError:
            return False

    def new_database(self):
        return f"redis://127.0.0.1:{self.port}/{next(self._numbers)}"
