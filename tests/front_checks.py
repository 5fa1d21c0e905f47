import numpy as np


def _values(front):
    named = [point["objectives"] for point in front["points"]]
    return np.array([[of["npv"], -of["environment"], of["social"]] for of in named])


def covers(front, other, slack):
    """Whether each plan of `other` is matched on every count by one of `front`, as JSON."""
    ours, theirs = _values(front), _values(other)
    reach = theirs - slack * np.abs(theirs).max(axis=0)
    return bool((ours[:, None] >= reach).all(axis=2).any(axis=0).all())
