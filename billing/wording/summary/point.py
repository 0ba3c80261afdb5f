from dataclasses import dataclass
from datetime import date

from billing.engine.codes import Status
from plans.formatting import sentences
from plans.models import Retailer, Sourced
from plans.models.terms import Term


@dataclass(frozen=True)
class Point:
    """One item of a summary. `source` and `status` are blank where we hold nothing on it."""

    label: str
    lead: str
    detail: str = ""
    note: str = ""
    source: str = ""
    as_of: date | None = None
    status: str = ""
    assumed: bool = False

    @property
    def text(self) -> str:
        return sentences(self.lead, self.detail, self.note)


def point_from(row: Sourced | Retailer, label: str, lead: str, *details: str) -> Point:
    return Point(
        label,
        lead,
        sentences(*details),
        note=row.local_note if isinstance(row, Term) else "",
        source=row.source,
        as_of=row.as_of,
        status=row.status if isinstance(row, Sourced) else Status.CONFIRMED if row.source else "",
        assumed=isinstance(row, Term) and row.assumed,
    )
