"""Reads a set of uploaded files into one account of usage."""

import gc
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date

from django.utils.translation import gettext as _

from billing.usage.errors import NoDates, NotUsage, UsageError
from billing.usage.readings import Readings, summarise
from billing.usage.sheets import most_telling, read_sheet, skipped
from billing.usage.tally import Tally
from plans.tables import UnreadableFile, read_tables


def read_usage(files: Sequence[tuple[str, bytes]], today: date) -> Readings:
    """`files` are (name, content). A name only labels an error; `today` places dates that have no year."""
    if not files:
        raise UsageError(_("Choose a CSV or Excel (.xlsx) file of your electricity usage."))
    tally = Tally()
    for name, data in files:
        try:
            with _collector_paused():
                tally.absorb(_read_file(data, today))
        except (UnreadableFile, UsageError) as problem:
            raise UsageError(about_file(name, str(problem))) from None
    return summarise(tally, today)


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


def _read_file(data: bytes, today: date) -> Tally:
    tally, refusals = Tally(), []
    for table in read_tables(data):
        try:
            tally.absorb(read_sheet(table, today))
        except NotUsage as refusal:
            refusals.append(refusal)
    if not tally.columns:
        raise most_telling(refusals)
    tally.notes += [skipped(refusal) for refusal in refusals if not isinstance(refusal, NoDates)]
    _drop_summary(tally)
    return tally


def _drop_summary(tally: Tally) -> None:
    """Monthly figures that span no more than the same file's days are their totals."""
    covered = {day.replace(day=1) for day in tally.slots}
    for months in (tally.bills, tally.calendar):
        if covered and (len(months) == 1 or covered >= set(months)):
            months.clear()
