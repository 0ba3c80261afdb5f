"""Reads a set of uploaded files into one account of usage."""

import gc
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date

from django.utils.translation import gettext as _

from billing.usage.choice import Choice
from billing.usage.errors import BadCell, NoDates, NoFigures, NotUsage, UsageError
from billing.usage.meters import join_counters
from billing.usage.readings import Readings, summarise
from billing.usage.sheets import most_telling, read_sheet, skipped
from billing.usage.tally import Tally
from plans.tables import Allowance, Cell, UnreadableFile, count_ahead, read_packed, unsaved_formula

File = tuple[str, bytes]

# No heading, date or figure is longer.
_LONGEST_CELL = 200


def read_usage(files: Sequence[File], today: date, choice: Choice | None = None) -> Readings:
    """`files` are (name, content). A name only labels an error; `today` places dates that have no year."""
    if not files:
        raise UsageError(_("Choose a CSV or Excel (.xlsx) file of your electricity usage."))
    choice, tally = choice or Choice(), Tally()
    counted, allowance = Allowance(), Allowance()
    for name, data in files:
        with _naming(name, tally):
            count_ahead(data, counted)
    empty: list[tuple[str, NoFigures]] = []
    with _collector_paused():
        for name, data in files:
            with _naming(name, tally):
                try:
                    tally.absorb(_read_file(data, today, choice, allowance))
                except NoFigures as refusal:  # A monitor writes a file for a day that it was off, too.
                    empty.append((name, refusal.with_traceback(None)))
    if empty and not tally.columns:
        with _naming(empty[0][0], tally):
            raise empty[0][1]
    for name, _refusal in empty:
        tally.note(about_file(name, _("This file has no readings, and was passed over.")))
    if choice.column and not tally.has_chosen_column:
        raise UsageError(_("The files have no such column of figures. Choose another."), tally.offered)
    join_counters(tally)
    return summarise(tally, today)


@contextmanager
def _naming(name: str, so_far: Tally) -> Iterator[None]:
    try:
        yield
    except UnreadableFile as problem:
        raise UsageError(about_file(name, str(problem))) from None
    except UsageError as problem:
        offered = problem.offered and list(
            {each.value: each for each in so_far.offered + problem.offered}.values()
        )
        raise UsageError(about_file(name, str(problem)), offered) from None
    except MemoryError:
        message = _("There is not enough memory to read this much. Send fewer rows or columns.")
        raise UsageError(about_file(name, message)) from None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many lists and tuples and few cycles, so the search for cycles is wasted time."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def about_file(name: str, problem: str) -> str:
    """Downloads are often named after the customer number, so long numbers are left out."""
    name = re.sub(r"\d[\d-]{6,}\d", lambda run: run[0] if _is_date(run[0]) else "…", name[-80:])
    name = "".join(filter(str.isprintable, name))
    return f"{name}: {problem}" if name else problem


def _is_date(digits: str) -> bool:
    return bool(re.fullmatch(r"20\d\d-?[01]\d-?[0-3]\d", digits))


def _read_file(data: bytes, today: date, choice: Choice, allowance: Allowance) -> Tally:
    tally, refusals = Tally(), []
    tables = read_packed(data, allowance, longest=_LONGEST_CELL)
    unsaved = next((_unsaved(cell) for table in tables for cell in table.unsaved), None)
    while tables:
        try:
            tally.absorb(read_sheet(tables.pop(0), today, choice))
        except NotUsage as refusal:
            refusals.append(refusal.with_traceback(None))  # Its frames hold the whole table.
    if not tally.columns:
        refusal_shown = most_telling(refusals)
        raise UsageError(unsaved, refusal_shown.offered) if unsaved else refusal_shown
    if unsaved:
        tally.note(unsaved)
    tally.notes += [skipped(refusal) for refusal in refusals if not isinstance(refusal, NoDates)]
    _drop_summary(tally)
    return tally


def _unsaved(cell: Cell) -> str:
    return str(BadCell(cell.row - 1, cell.column - 1, unsaved_formula()))


def _drop_summary(tally: Tally) -> None:
    """Monthly figures that span no more than the same file's days are their totals."""
    covered = {day.replace(day=1) for day in tally.slots}
    for months in (tally.bills, tally.calendar):
        if covered and (len(months) == 1 or covered >= set(months)):
            months.clear()
