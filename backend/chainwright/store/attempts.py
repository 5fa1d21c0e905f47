"""Slows the guessing of passwords, without letting a stranger keep an account's owner out."""

import hmac
import math
from contextlib import suppress
from datetime import timedelta
from ipaddress import IPv6Address, IPv6Network

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from chainwright.store.account_models import Attempt, User
from chainwright.store.database import Database
from chainwright.store.models import new_id, now
from chainwright.store.passwords import digest
from chainwright.wording import counted

WINDOW = timedelta(minutes=15)
MOST_FROM_ONE_PLACE, MOST_FOR_A_NAME, MOST_FROM_AN_ADDRESS = 5, 20, 30


class Throttled(Exception):  # noqa: N818
    def __init__(self, wait: timedelta) -> None:
        self.seconds = max(1, math.ceil(wait.total_seconds()))
        minutes = counted(math.ceil(self.seconds / 60), "minute")
        super().__init__(f"Too many attempts have failed. Try again in {minutes}.")


def browser_mark(user: User, browser: str | None = None) -> str:
    """Shows that a browser once knew the account's present password. It opens nothing."""
    browser = browser or new_id()
    return f"{browser}.{hmac.digest(user.password_hash.encode(), browser.encode(), 'sha256').hex()}"


def _place(address: str) -> str:
    with suppress(ValueError):  # one IPv6 customer has a whole /64
        six = IPv6Address(address)
        return str(six.ipv4_mapped or IPv6Network((int(six), 64), strict=False))
    return address


def _tallies(name: str, user: User | None, address: str, mark: str) -> dict[str, int]:
    """A marked browser has a tally of its own, which nobody else's failures fill."""
    browser = mark.partition(".")[0]
    if user and hmac.compare_digest(mark.encode(), browser_mark(user, browser).encode()):
        return {f"browser {browser}": MOST_FROM_ONE_PLACE}
    return {
        f"both {digest(name)} {_place(address)}": MOST_FROM_ONE_PLACE,
        f"name {digest(name)}": MOST_FOR_A_NAME,
        f"address {_place(address)}": MOST_FROM_AN_ADDRESS,
    }


def begin(database: Database, name: str, user: User | None, address: str, mark: str) -> list[str]:
    """Counts an attempt as failed until it is withdrawn, so that many at once gain nothing."""
    tallies = _tallies(name, user, address, mark)
    ids = {tally: new_id() for tally in tallies}
    with database.transaction() as session:
        session.execute(delete(Attempt).where(Attempt.at < now() - WINDOW))
        session.add_all(Attempt(id=ids[t], tally=t, account=digest(name)) for t in tallies)
    newest_first = select(Attempt.at).order_by(Attempt.at.desc())
    with database.transaction() as session:
        excess = [
            at
            for tally, most in tallies.items()
            if (at := session.scalar(newest_first.filter_by(tally=tally).offset(most).limit(1)))
        ]
    if excess:
        withdraw(database, list(ids.values()))
        raise Throttled(max(excess) + WINDOW - now())
    return list(ids.values())


def withdraw(database: Database, ids: list[str]) -> None:
    with database.transaction() as session:
        session.execute(delete(Attempt).where(Attempt.id.in_(ids)))


def forgive(session: Session, name: str) -> None:
    session.execute(delete(Attempt).filter_by(account=digest(name)))
