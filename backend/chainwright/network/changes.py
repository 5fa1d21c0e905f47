"""A change to a network, said so that it still applies when the network is updated."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, model_validator
from pydantic_core import PydanticCustomError

from chainwright.network.fields import LARGEST_NUMBER, TABLES
from chainwright.network.problems import did_you_mean
from chainwright.wording import listing

Label = Annotated[str, StringConstraints(max_length=1000, pattern=r"^[^\x00]*$")]
Amount = Annotated[float, Field(ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]

_STATUS_VERBS = {"closed": "Close", "open": "Keep open", "existing": "Keep", "candidate": "Free"}
_PREPOSITIONS = {"origin": "from", "destination": "to", "mode": "by", "site": "at"}


def _fault(message: str) -> PydanticCustomError:
    return PydanticCustomError("change", "{message}", {"message": message})


def _check_name(name: str, known: list[str], what: str) -> None:
    if name not in known:
        advice = did_you_mean(name, known) or f"Choose from: {', '.join(known)}."
        raise _fault(f"“{name}” is not {what}. {advice.strip()}")


def _is_date(text: str) -> bool:
    try:
        return date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False


class Change(BaseModel):
    """One step of a what-if, such as “demand +10% in the North”."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    action: Literal["multiply", "add", "set", "insert", "remove"] = Field(
        description="The first three alter `column`. `insert` and `remove` add or drop rows."
    )
    table: Label = Field(description="A table of the format, or `settings`.")
    column: Label | None = Field(None, description="A column of the table, or a setting.")
    value: Amount | Label | None = Field(None, description="Setting null makes the cells blank.")
    where: dict[Label, Annotated[list[Label | int], Field(min_length=1)]] = Field(
        default_factory=dict,
        description="The names that each key must have. A site's group or kind stands for it too.",
    )

    @model_validator(mode="after")
    def _fits_the_format(self) -> Self:
        _check_name(self.table, list(TABLES), "a table")
        fields = TABLES[self.table].fields
        filters = [n for n, f in fields.items() if f.key or f.type in ("choice", "text")]
        if self.table == "settings" and (self.where or self.action in ("insert", "remove")):
            raise _fault("A setting has no rows: multiply it, add to it, or set it.")
        for name in self.where:
            _check_name(name, filters, f"a key of {self.table}")
        if self.column is None:
            if self.action not in ("insert", "remove"):
                raise _fault(f"Name the column to {self.action}.")
            return self
        values = [n for n, f in fields.items() if not f.key and n != "planner"]
        _check_name(self.column, values, f"a value of {self.table}")
        self._check_value()
        return self

    def _check_value(self) -> None:
        field = TABLES[self.table].fields[self.column or ""]
        if self.action in ("multiply", "add") and not field.numeric:
            raise _fault(f"{self.column} is not a number, so it can only be set.")
        if self.value is None and self.action not in ("multiply", "add"):
            return
        if field.type == "date" and not _is_date(str(self.value)):
            raise _fault(f"{self.column} takes a date, such as 2027-03-01.")
        if field.numeric != isinstance(self.value, float):
            raise _fault(f"{self.column} takes {'a number' if field.numeric else 'text'}.")
        if field.choices:
            _check_name(str(self.value), list(field.choices), f"a {self.column}")

    def __str__(self) -> str:
        """In the planner's words."""
        if self.column == "status" and self.action == "set" and list(self.where) == ["site"]:
            return f"{_STATUS_VERBS[str(self.value or 'candidate')]} {self._names('site')}"
        if self.column == "status" and self.action == "set" and list(self.where) == ["kind"]:
            return f"{_STATUS_VERBS[str(self.value or 'candidate')]} every {self._names('kind')}"
        if (self.column, self.value) == ("other_starts", "forbidden"):
            return "Start no other herds"
        places = [self._place(key) for key in self.where]
        if (self.action, self.table) == ("insert", "starts"):
            return " ".join(["Start a herd", *places])
        if self.action in ("insert", "remove"):
            verb = "Add" if self.action == "insert" else "Remove"
            if not self.where and not self.column:
                return f"{verb} all {_spaced(self.table)}"
            given = [f"with {_spaced(self.column)} {self._shown_value}"] if self.column else []
            return " ".join([verb, _spaced(self.table), *places, *given])
        return " ".join([subject(self.table, self.column or ""), self._effect, *places])

    def _names(self, key: str) -> str:
        return listing([str(name) for name in self.where[key]], most=4)

    def _place(self, key: str) -> str:
        if key in _PREPOSITIONS:
            return f"{_PREPOSITIONS[key]} {self._names(key)}"
        if key == "product":
            return f"of {self._names(key)}"
        return (
            f"{'in' if key in ('period', 'scenario', 'year') else 'for'} {key} {self._names(key)}"
        )

    @property
    def _shown_value(self) -> str:
        return f"{self.value:,.10g}" if isinstance(self.value, float) else self.value or "blank"

    @property
    def _effect(self) -> str:
        if self.action == "set" or not isinstance(self.value, float):
            return f"set to {self._shown_value}"
        if self.action == "add":
            return f"{self.value:+,.10g}".replace("-", "−")
        if 0 < self.value < 2:
            return f"{100 * (self.value - 1):+.6g}%".replace("-", "−")
        return f"× {self._shown_value}"


def _spaced(name: str) -> str:
    return name.replace("_", " ")


def subject(table: str, column: str) -> str:
    """A column as a sentence begins with it: “Demand”, or “Lane unit cost”."""
    owner = table.replace("ies", "y").removesuffix("s")
    words = (
        [column] if table == "settings" else [owner] if column == "quantity" else [owner, column]
    )
    return _spaced(" ".join(words)).capitalize()
