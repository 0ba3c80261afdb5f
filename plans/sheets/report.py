"""What an import found and did, row by row."""

from collections import Counter
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter

from plans.changes.describing import Kind
from plans.models import CatalogueModel


@dataclass(frozen=True)
class Where:
    sheet: str
    line: int | None = None

    def __str__(self) -> str:
        if self.line is None:
            return self.sheet
        return _("%(sheet)s, row %(line)s") % {"sheet": self.sheet, "line": self.line}


@dataclass(frozen=True)
class Remark:
    where: Where
    message: str
    column: str = ""

    def __str__(self) -> str:
        return f"{self.where} {self.column}".strip() + f": {self.message}"


def column_name(position: int, heading: str = "") -> str:
    """As Excel shows it: `column R (tier1)`."""
    letter = get_column_letter(position + 1) if position < 16384 else position + 1
    name = _("column %(letter)s") % {"letter": letter}
    return f"{name} ({heading})" if heading else name


@dataclass(frozen=True)
class Outcome:
    where: Where
    kind: Kind
    row: CatalogueModel


@dataclass
class Report:
    """One fault keeps everything out. A warning keeps nothing out."""

    outcomes: list[Outcome] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    # What a strict import refused, since it would need a tick.
    alerts: list[Remark] = field(default_factory=list)

    def counts(self) -> dict[Kind, int]:
        faulty = {fault.where for fault in self.faults}
        counts = Counter(outcome.kind for outcome in self.outcomes if outcome.where not in faulty)
        counts[Kind.FAULTY] = len(faulty)
        return {kind: counts[kind] for kind in Kind if counts[kind] or kind != Kind.REMOVED}

    def summary(self) -> str:
        return " / ".join(f"{kind.label} {count:,}" for kind, count in self.counts().items())
