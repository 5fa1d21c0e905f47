"""The log of who did what. It takes names only, and never what a request carried."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import select

from chainwright.store.account_models import Deed
from chainwright.store.database import Database
from chainwright.store.models import Experiment, Run, StoredNetwork, WhatIf
from chainwright.store.searching import mentions

_STORING = {
    "create_network": "Added a network",
    "create_network_from_sample": "Added a sample",
    "receive_upload": "Uploaded a network",
    "copy_network": "Copied a network",
    "roll_forward": "Rolled a network forward",
    "update_network": "Updated a network from files",
    "save_edit": "Edited a network",
    "restore_version": "Restored a version",
}
_ACTIONS = _STORING | {
    "amend_network": "Renamed, archived or restored a network",
    "delete_network": "Deleted a network",
    "forget_mapping": "Forgot a mapping",
    "create_run": "Started a run",
    "continue_run": "Continued a run",
    "copy_run": "Ran a run again",
    "stop_run": "Stopped a run",
    "amend_run": "Renamed, archived or restored a run",
    "delete_run": "Deleted a run",
    "start_study": "Started a study",
    "create_what_if": "Added a what-if",
    "revise_what_if": "Edited a what-if",
    "delete_what_if": "Deleted a what-if",
    "solve_what_if": "Solved a what-if",
    "try_changes": "Tried changes to a plan",
    "create_experiment": "Started an experiment",
    "repeat_experiment": "Ran an experiment again",
    "rename_experiment": "Renamed an experiment",
    "stop_experiment": "Stopped an experiment",
    "delete_experiment": "Deleted an experiment",
    "log_in": "Logged in",
    "fail_to_log_in": "Failed to log in",
    "log_out": "Logged out",
    "end_login": "Ended a login",
    "change_password": "Changed their password",
    "create_token": "Made an API token",
    "revoke_token": "Revoked an API token",
    "add_user": "Added an account",
    "amend_user": "Changed an account",
    "reset_password": "Reset a password",
}


class Subject(NamedTuple):
    words: str = ""
    network_id: str | None = None


def subject_of(database: Database, ids: Mapping[str, str]) -> Subject:
    """What a path's parameters name."""
    with database.transaction() as session:
        if "run_id" in ids and (run := session.get(Run, ids["run_id"])):
            network_id, part = run.version.network_id, f"run {run.name or run.id}"
        elif "experiment_id" in ids and (made := session.get(Experiment, ids["experiment_id"])):
            network_id, part = made.version.network_id, made.name
        elif "what_if_id" in ids and (what_if := session.get(WhatIf, ids["what_if_id"])):
            network_id, part = what_if.network_id, what_if.name
        else:
            network_id, part = ids.get("network_id", ""), ""
        if network := session.get(StoredNetwork, network_id):
            return Subject(f"{network.name}: {part}" if part else network.name, network.id)
    return Subject()


def record(
    database: Database, account: str | None, address: str, call: str, subject: Subject
) -> None:
    action = _ACTIONS.get(call) or call.replace("_", " ").capitalize()
    deed = Deed(account=account, address=address, call=call, action=action)
    deed.subject, deed.network_id = subject
    with database.transaction() as session:
        session.add(deed)


def page(database: Database, offset: int, limit: int, search: str) -> tuple[list[Deed], int]:
    found = mentions(search, Deed.account, Deed.action, Deed.subject, Deed.address)
    query = select(Deed).where(found).order_by(Deed.at.desc(), Deed.id)
    return database.page(query, offset, limit)


def storers(database: Database, network_ids: list[str]) -> dict[str, list[str]]:
    """The accounts that stored each network's versions, the first one first."""
    query = select(Deed).where(Deed.network_id.in_(network_ids), Deed.call.in_(_STORING))
    found: dict[str, list[str]] = {network_id: [] for network_id in network_ids}
    with database.transaction() as session:
        for deed in session.scalars(query.order_by(Deed.at)):
            names = found[str(deed.network_id)]
            if deed.account and deed.account not in names:
                names.append(deed.account)
    return found
