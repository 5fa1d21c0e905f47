"""Coordinates that look swapped, or that seem to have lost a sign."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.network.places import country_code, great_circle_km, towns_named
from chainwright.network.problems import Problem
from chainwright.network.tables import Table

# The column to blame, what seems to have happened, and the matrix that undoes it.
_SLIPS = (
    ("latitude", "Latitude and longitude look swapped", [[0, 1], [1, 0]]),
    ("longitude", "The longitude seems to have the wrong sign", [[1, 0], [0, -1]]),
    ("latitude", "The latitude seems to have the wrong sign", [[-1, 0], [0, 1]]),
)
_UNDO = np.array([matrix for _, _, matrix in _SLIPS], dtype=float)
_IN_TOWN_KM, _FAR_KM = 50, 300
_MOST_SITES = 0.8

Square = tuple[int, int]  # of one degree, by its south-west corner


@cache
def _squares() -> dict[str, set[Square]]:
    """Where each country has towns. The gazetteer itself takes too long to load for every check."""
    text = files("chainwright.network").joinpath("inhabited.txt").read_text(encoding="utf-8")
    squares: dict[str, set[Square]] = {"": set()}
    for code, *words in (line.split() for line in text.splitlines() if line[0] != "#"):
        degrees = list(map(int, words))
        squares[code] = set(zip(degrees[::2], degrees[1::2], strict=True))
        squares[""] |= squares[code]
    return squares


def _inhabited(points: Floats, country: str = "", margin: int = 0) -> Bools:
    squares, steps = _squares().get(country, set()), range(-margin, margin + 1)
    return np.array(
        [
            any((north + up, east + across) in squares for up in steps for across in steps)
            for north, east in np.floor(points).astype(int).tolist()
        ]
    )


def misplaced_sites(sites: Table) -> Iterator[Problem]:
    points = np.array([sites["latitude"], sites["longitude"]], dtype=float).T.reshape(-1, 2)
    at_zero = (points == 0).all(axis=1)
    for row in np.flatnonzero(at_zero).tolist():
        message = "Latitude 0 and longitude 0 lie in the Atlantic Ocean."
        remedy = "Fill in the site's position, or leave both blank."
        yield sites.problem("warning", row, "latitude", message, remedy)
    rows = np.flatnonzero(~np.isnan(points).any(axis=1) & ~at_zero).tolist()
    if not rows:
        return
    points = points[rows]
    mended = points @ _UNDO  # by slip and site
    cities, countries = sites["city"], sites["country"]
    lost = _far_from_the_rest(points, mended)
    found = 0
    for at, row in enumerate(rows):
        place, fits = _by_address(cities[row], countries[row], points[at], mended[:, at])
        if not place:
            place, fits = "the other sites", lost[:, at]
        if fits.any():
            found += 1
            column, slip, _ = _SLIPS[fits.argmax()]
            north, east = mended[fits.argmax(), at]
            remedy = f"Check whether it is at latitude {north:.12g}, longitude {east:.12g}."
            message = f"{slip}: the site lies far from {place}."
            yield sites.problem("warning", row, column, message, remedy)
    if not found and len(rows) >= 3 and _inhabited(points).mean() <= 1 - _MOST_SITES:
        shares = [_inhabited(moved).mean() for moved in mended]
        if likely := [s for s, share in zip(_SLIPS, shares, strict=True) if share >= _MOST_SITES]:
            message = f"{likely[0][1]} throughout: the sites lie far from any town."
            remedy = "Check the columns. Latitude is negative in the south, longitude in the west."
            yield sites.problem("warning", None, likely[0][0], message, remedy)


def _far_from_the_rest(points: Floats, mended: Floats) -> Bools:
    """By slip and site: whether it stands far out, and among the others once the slip is undone."""
    centre = np.median(points, axis=0)[None]
    given = great_circle_km(points, centre)[:, 0]
    moved = great_circle_km(mended.reshape(-1, 2), centre).reshape(len(_SLIPS), -1)
    reach = max(float(np.quantile(given, 0.7, method="lower")), _IN_TOWN_KM)
    far = (given > max(4 * reach, _FAR_KM)) & (len(points) >= 3)
    return np.asarray(far & (moved < np.minimum(2.5 * reach, given / 4)) & _on_earth(mended))


def _on_earth(points: Floats) -> Bools:
    return np.abs(points[..., 0]) <= 90


def _by_address(
    city: str | None, country: str | None, point: Floats, mended: Floats
) -> tuple[str | None, Bools]:
    """The place that can vouch for a site, if any, and the slips that would explain its absence."""
    none = np.zeros(len(_SLIPS), dtype=bool)
    if country and (code := country_code(country)):
        inside = _inhabited(point[None], code, margin=1)[0]
        return country, none if inside else _inhabited(mended, code)
    if city and (towns := towns_named(city, None)):
        places = np.array([(town.latitude, town.longitude) for town in towns])
        given, *moved = great_circle_km(np.vstack([point, mended]), places).min(axis=1)
        fits = (np.array(moved) < _IN_TOWN_KM) & _on_earth(mended) & (given > _FAR_KM)
        if fits.any() or given < _IN_TOWN_KM:
            return city, fits
    return None, none
