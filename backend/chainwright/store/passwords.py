"""How passwords and other secrets are kept: never as they are."""

import hashlib
import threading
import unicodedata

from pwdlib import PasswordHash

SHORTEST, LONGEST = 12, 256
_FEWEST_DIFFERENT = 5

_ARGON2 = PasswordHash.recommended()
_AT_ONCE = threading.Semaphore(4)  # each hash takes 64 MB


class Unfit(ValueError):  # noqa: N818
    """A name or a password cannot be used."""


def digest(secret: str) -> str:
    """Enough for a long random secret, which cannot be guessed however quick the hash."""
    return hashlib.sha256(secret.encode()).hexdigest()


def _typed(password: str) -> bytes:
    # Keyboards differ in how they compose an accent.
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


def hashed(password: str, name: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise Unfit(
            f"A password needs {SHORTEST} to {LONGEST} characters. A few unrelated words do well."
        )
    if len(set(password.lower().replace(name, name[:1]))) < _FEWEST_DIFFERENT:
        raise Unfit("That password is too easy to guess. A few unrelated words do well.")
    with _AT_ONCE:
        return _ARGON2.hash(_typed(password))


def matches(password: str, password_hash: str | None) -> bool:
    """Without a hash it takes just as long, so that the time tells nobody which names exist."""
    with _AT_ONCE:
        if password_hash is None:
            _ARGON2.hash(_typed(password))
            return False
        return _ARGON2.verify(_typed(password), password_hash)
