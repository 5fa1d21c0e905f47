"""The least role for each call. One that is not named here is guarded all the same."""

from collections.abc import Collection
from typing import Any, get_args

from chainwright.store.account_models import Role

LOGIN_COOKIE = "chainwright_login"
READS = ("GET", "HEAD")

_OPEN = {"get_health", "log_in"}
_OWN_ACCOUNT = {"log_out", "change_password", "end_login", "create_token", "revoke_token"}
# These change nothing, and so are not logged. All but the first serve only to prepare a change.
LOOKING = {
    "open_point",
    "preview_upload",
    "mark_upload",
    "preview_update",
    "mark_update",
    "check_edit",
    "carry_edit_over",
    "preview_changes",
    "fix_today",
}
# These end or destroy runs, which only an admin may do to those of others.
OWNERS_ONLY = {"stop_run", "delete_run", "stop_experiment", "delete_experiment", "delete_network"}

SECURITY_SCHEMES = {
    "token": {"type": "http", "scheme": "bearer", "description": "An API token."},
    "login": {
        "type": "apiKey",
        "in": "cookie",
        "name": LOGIN_COOKIE,
        "description": "A browser's login. A change must also carry the server's own Origin.",
    },
}


def least_role(call: str, method: str, tags: Collection[Any]) -> Role | None:
    """None if the call is open to all."""
    if call in _OPEN:
        return None
    if "admin" in tags:
        return "admin"
    if method in READS or call in _OWN_ACCOUNT or call == "open_point":
        return "viewer"
    return "planner"


def reaches(role: Role, least: Role) -> bool:
    ranks = get_args(Role)
    return ranks.index(role) >= ranks.index(least)
