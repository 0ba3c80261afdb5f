"""Why a usage file cannot be used. No message quotes the file, which carries personal details."""

from django.utils.translation import gettext as _


class UsageError(Exception):
    """Its text says what was found and what is needed, in the user's language."""


class NotUsage(UsageError):
    """This part of a file is not usage, though another part, or the same one read sideways, may be."""


class NoDates(NotUsage):
    def __init__(self) -> None:
        super().__init__(
            _(
                "No table of dates and figures was found. A table with dates or months and the electricity "
                "used in kWh is needed, such as the download from your utility's website."
            )
        )


class BadCell(UsageError):
    """Counts rows and columns from 0, as the reader does, and names them from 1."""

    def __init__(self, row: int, column: int, problem: str) -> None:
        self.row, self.column, self.problem = row, column, problem
        super().__init__(
            _("Row %(row)s, column %(column)s: %(problem)s")
            % {"row": row + 1, "column": column + 1, "problem": problem}
        )
