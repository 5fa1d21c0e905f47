"""The calls of the API, a file for each subject. A function's name is its operation id."""

from chainwright.api.routes import (
    catalogue,
    comparisons,
    experiments,
    fronts,
    housekeeping,
    models,
    networks,
    rolling,
    runs,
    studies,
    uploads,
    versions,
    views,
    what_ifs,
)

SUBJECTS = (
    catalogue,
    networks,
    uploads,
    versions,
    housekeeping,
    runs,
    fronts,
    rolling,
    views,
    studies,
    what_ifs,
    comparisons,
    experiments,
    models,
)
