"""Which network a result is for, as it is told to whoever is handed the result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Origin:
    network: str
    version: int = 0  # 0 for a network that is a file
    latest_version: int = 0
    run_name: str = ""
    changes: tuple[str, ...] = ()  # in words

    def in_words(self) -> list[str]:
        """A paragraph each."""
        lead = f"“{self.run_name}”, solved" if self.run_name else "Solved"
        version = f"version {self.version} of " if self.version else ""
        solved = f"{lead} for {version}{self.network}"
        if not self.changes:
            solved += ", with no what-if changes"
        if self.latest_version > self.version:
            solved += f". The network has since moved on to version {self.latest_version}"
        changes = [f"What-if changes: {'; '.join(self.changes)}."] if self.changes else []
        return [f"{solved}.", *changes]
