"""What only an admin may see and do: accounts, all uploads, the queue, and who did what."""

from fastapi import APIRouter, Request, Response

from chainwright.api import schemas_accounts as schemas
from chainwright.api.auditing import concerning
from chainwright.api.context import Search, Service
from chainwright.api.describing import describe_run
from chainwright.api.parameters import Paged
from chainwright.api.routes.accounts import Me
from chainwright.api.schemas import Page, Run
from chainwright.store import accounts, deeds, oversight

router = APIRouter(prefix="/admin", tags=["admin"])  # the tag is what keeps others out


@router.get("/users")
def list_users(paging: Paged, service: Service) -> Page[schemas.User]:
    """Every account, by name."""
    users, total = accounts.page(service.database, paging.offset, paging.limit)
    return Page(**paging.around([schemas.User.model_validate(user) for user in users], total))


@router.post("/users", status_code=201)
def add_user(new: schemas.NewUser, _: Me, request: Request, service: Service) -> schemas.User:
    """Adds an account. Only the command line can add the first."""
    user = accounts.add(service.database, new.name, new.password, new.role)
    concerning(request, user.standing)
    return schemas.User.model_validate(user)


@router.patch("/users/{name}")
def amend_user(
    name: str, amendment: schemas.UserAmendment, request: Request, service: Service
) -> schemas.User:
    """Sets a role, disables or enables. The answer is 409 if no admin would be left."""
    user = accounts.amend(service.database, name, **amendment.model_dump())
    concerning(request, user.standing)
    return schemas.User.model_validate(user)


@router.put("/users/{name}/password", status_code=204, response_class=Response)
def reset_password(name: str, new: schemas.NewPassword, request: Request, service: Service) -> None:
    """Sets an account's password, and ends its logins."""
    concerning(request, accounts.set_password(service.database, name, new.password).name)


@router.get("/uploads")
def list_uploads(
    paging: Paged, service: Service, search: Search = ""
) -> Page[schemas.StoredUpload]:
    """Every network, archived or not, the newest first."""
    found, total = oversight.uploads(service.database, paging.offset, paging.limit, search)
    ids = [network.id for network in found]
    sizes, storers = oversight.sizes(service.database, ids), deeds.storers(service.database, ids)
    items = [
        schemas.StoredUpload(
            id=network.id,
            name=network.name,
            archived=network.archived,
            created_at=network.created_at,
            versions=network.latest_version,
            bytes=sizes.get(network.id, 0),
            stored_by=storers[network.id],
        )
        for network in found
    ]
    return Page(**paging.around(items, total))


@router.get("/queue")
def list_queue(paging: Paged, service: Service) -> Page[Run]:
    """Everybody's runs that are under way: first those that run, then those that wait."""
    found, total = oversight.queue(service.database, paging.offset, paging.limit)
    return Page(**paging.around([describe_run(run) for run in found], total))


@router.get("/log")
def list_deeds(paging: Paged, service: Service, search: Search = "") -> Page[schemas.Deed]:
    """Every change, login and failed login, the newest first."""
    found, total = deeds.page(service.database, paging.offset, paging.limit, search)
    return Page(**paging.around([schemas.Deed.model_validate(deed) for deed in found], total))
