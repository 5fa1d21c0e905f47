"""Finds a user's text in columns."""

from typing import Any

from sqlalchemy import ColumnElement, SQLColumnExpression, and_, or_, true


def mentions(search: str, *columns: SQLColumnExpression[Any]) -> ColumnElement[bool]:
    """Whether each word stands in one of the columns. % and _ are no wildcards."""
    words = search.replace("\0", " ").split()
    # SQLite folds only the case of ASCII letters, so the usual spellings are tried too.
    spellings = [sorted({word, word.lower(), word.title(), word.upper()}) for word in words]
    return and_(
        true(),
        *(
            or_(*(column.icontains(form, autoescape=True) for column in columns for form in forms))
            for forms in spellings
        ),
    )
