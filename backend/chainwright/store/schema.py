"""Every table of the database. Importing the modules is what registers them."""

from chainwright.store import account_models, worker_models  # noqa: F401
from chainwright.store.models import Base

METADATA = Base.metadata
TABLES = METADATA.sorted_tables  # each after those that it refers to
