"""Why a usage file cannot be used. No message quotes the file, which carries personal details."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from billing.usage.choice import Column
from billing.usage.words import Role


class UsageError(Exception):
    """Its text says what was found and what is needed, in the user's language.

    `offered` lists the columns to choose from. It is None where no choice of column or unit would help.
    """

    def __init__(self, message: str, offered: list[Column] | None = None) -> None:
        super().__init__(message)
        self.offered = offered


class NotUsage(UsageError):
    """This part of a file is not usage, though another part, or the same one read sideways, may be."""


class SomethingElse(NotUsage):
    """No choice of column or unit makes usage of this."""


class NoDates(SomethingElse):
    def __init__(self) -> None:
        super().__init__(
            _(
                "No table of dates and figures was found. A table with dates or months and the electricity "
                "used in kWh is needed, such as the download from your utility's website."
            )
        )


class NoFigures(NotUsage):
    def __init__(self) -> None:
        super().__init__(_("The table has dates but no usage figures. Download a period that has readings."))


class BadCell(UsageError):
    """Counts rows and columns from 0, as the reader does, and names them from 1."""

    def __init__(self, row: int, column: int, problem: str, offered: list[Column] | None = None) -> None:
        self.row, self.column, self.problem = row, column, problem
        place = {"row": row + 1, "column": column + 1}
        super().__init__(
            _("Row %(row)s, column %(column)s: %(problem)s") % (place | {"problem": problem}), offered
        )


@contextmanager
def offering(columns: list[Column]) -> Iterator[None]:
    """Lets the customer answer a refusal by choosing among these."""
    try:
        yield
    except UsageError as refusal:
        if not isinstance(refusal, SomethingElse) and (columns or not isinstance(refusal, NoFigures)):
            refusal.offered = columns
        raise


def ambiguous(columns: list[int]) -> NotUsage:
    numbers = ", ".join(str(column + 1) for column in columns[:6]) + " …" * (len(columns) > 6)
    return NotUsage(_("Several columns could be the usage (columns %s). Choose the right one.") % numbers)


def meter_went_back() -> str:
    return _("The meter reading goes down, as when a meter is replaced. A column of usage in kWh is needed.")


def not_electricity(found: set[Role]) -> NotUsage:
    if Role.GAS in found:
        return SomethingElse(
            _("This looks like gas or water usage (m³). Electricity usage in kWh is needed.")
        )
    # Beside a column that nothing explains, these may not be all that there is.
    refusal = NotUsage if Role.UNKNOWN in found else SomethingElse
    if Role.SOLD in found:
        return refusal(_("This holds power sold or generated. The electricity used, in kWh, is needed."))
    if Role.POWER in found:
        return NotUsage(_("This holds power in kW, not energy. The electricity used, in kWh, is needed."))
    if Role.YEN in found:
        return refusal(
            _("This holds yen but no kWh. Choose a file with usage in kWh, or enter one bill's amount.")
        )
    if not found:
        return NoFigures()
    return NotUsage(_("The table has dates, but no column of electricity usage was recognised. Choose it."))
