"""A user's files on their way to becoming a network, or the next version of one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PureWindowsPath

from pydantic import ValidationError

from chainwright.engine.checking import Checked, check
from chainwright.files import Mapping, Survey
from chainwright.files.marked import marked_workbook
from chainwright.files.reading import Opened
from chainwright.network.problems import InvalidNetwork, Problem, Report, refusal
from chainwright.network.tables import Network
from chainwright.network.updating import Mode, updated
from chainwright.wording import listing

_MAPPING_FORM = 'Write {"sheets": {"Orders": {"table": "demand", "columns": {"Kg": "quantity"}}}}.'


def parse_mapping(given: object) -> Mapping:
    """From JSON as bytes or text, or from a dict. Raises InvalidNetwork."""
    try:
        if isinstance(given, bytes):
            given = given.decode("utf-8-sig", "replace")
        if isinstance(given, str):
            return Mapping.model_validate_json(given)
        return Mapping.model_validate(given)
    except ValidationError as error:
        fault = error.errors()[0]
        place = f" at {'.'.join(map(str, fault['loc']))}" if fault["loc"] else ""
        raise refusal(f"The mapping is wrong{place}: {fault['msg']}.", _MAPPING_FORM) from None


@dataclass(frozen=True)
class Import:
    files: Sequence[tuple[str, bytes]]  # each a name and its content
    mapping: Mapping | None = None
    base: Network | None = None  # the network that the files update
    mode: Mode = "replace"
    notices: Sequence[Problem] = ()
    opened: Opened = field(default_factory=lambda: Opened(()), compare=False, repr=False)

    def __post_init__(self) -> None:
        # A copy with another mapping or base shares what has been parsed.
        if self.opened.files is not self.files:
            object.__setattr__(self, "opened", Opened(self.files))

    @property
    def source(self) -> str:
        # A Windows path parts at either kind of slash.
        names = [PureWindowsPath(name).name.replace("\0", "")[:100] for name, _ in self.files]
        return listing(names) or "a file"

    def checked(self) -> Checked:
        """The whole network that results. Raises InvalidNetwork."""
        network, report = self.opened.read(self.mapping, self.base)
        report.add(*self.notices)
        if self.base is not None:
            network = updated(self.base, network, self.mode, report)
        return check(network, report)

    def attempt(self) -> tuple[Checked | None, Report]:
        try:
            checked = self.checked()
        except InvalidNetwork as error:
            return None, error.report
        return checked, checked.report

    def survey(self) -> Survey | None:
        """None if the files cannot be opened, for which the report gives the cause."""
        try:
            return self.opened.survey(self.mapping, self.base)
        except InvalidNetwork:
            return None

    def marked(self, report: Report) -> bytes:
        return marked_workbook(self.opened, report, self.survey())
