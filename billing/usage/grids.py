"""Recognises a block whose columns are the slots of a day, the days of a month, or years."""

import re
from itertools import pairwise

from billing.usage import words
from billing.usage.blocks import Block, Heading
from billing.usage.columns import is_total
from billing.usage.stamps import DAY, Stamp
from billing.usage.tally import Slot, Tally
from billing.usage.units import FigureReader
from billing.usage.words import Role

_CLOCK = r"(\d\d?)(?::(\d\d)(?::00)?|時(?:(\d\d?)分)?)"
_SLOT = re.compile(rf"(?<![\d:])(?:(?:{_CLOCK}|(\d\d?)) ?[-~〜ー] ?)?{_CLOCK}")
_FEWEST_SLOTS = 12
_SLOTS_A_DAY = (24, 48, 96)


def slot_of(start: int, end: int) -> Slot | None:
    """0:00–0:29 means half an hour, and 23:30–0:00 ends at midnight."""
    end = end + 1 if end % 5 == 4 else end or DAY
    return (start, end) if start < end <= DAY else None


def labelled_slots(block: Block) -> dict[int, Slot]:
    """The slot of each column whose heading is a time of day."""
    labels = {at: label for at, heading in enumerate(block.headings) if (label := _label(heading))}
    if len(labels) < _FEWEST_SLOTS:
        return {}
    usable = {at: label for at, label in labels.items() if block.headings[at].role not in words.NEVER_USAGE}
    points = sorted({start for start, end in usable.values() if end is None})
    step = min((b - a for a, b in pairwise(points)), default=60)
    # A row holds one day whichever end its labels name, so a closing 0:00 needs no care.
    shift = step if DAY in points else 0
    slots = {
        at: slot_of(start - shift, start - shift + step) if end is None else slot_of(start, end)
        for at, (start, end) in usable.items()
    }
    return {at: slot for at, slot in slots.items() if slot and slot[0] >= 0}


def _label(heading: Heading) -> tuple[int, int | None] | None:
    if heading.key.startswith(("1900/1/1", "1900-01-01")):
        return DAY, None
    if hours := re.fullmatch(r"(\d\d?)[-~〜](\d\d?)", heading.key):
        return int(hours[1]) * 60, int(hours[2]) * 60
    if not (found := _SLOT.search(heading.key)):
        return None
    hour, minute, spelled, bare, last_hour, last_minute, last_spelled = found.groups()
    last = int(last_hour) * 60 + int(last_minute or last_spelled or 0)
    return (int(hour or bare) * 60 + int(minute or spelled or 0), last) if hour or bare else (last, None)


def counted_slots(reader: FigureReader, columns: list[int]) -> dict[int, Slot]:
    """24, 48 or 96 columns of figures are a day's slots, whatever they are called."""
    if len(columns) < _FEWEST_SLOTS:
        return {}
    headings = reader.block.headings
    columns = [at for at in columns if reader.role(at) in (Role.UNKNOWN, Role.USAGE, Role.BOUGHT)]
    if columns and not reader.block.header:  # A slot may be missing on every day.
        width = reader.block.body.width
        columns = list(range(columns[0], width if width - columns[0] in _SLOTS_A_DAY else columns[-1] + 1))
    elif numbered := [at for at, heading in enumerate(headings) if re.search(r"\d", heading.key)]:
        numbered = [at for at in numbered if headings[at].role not in words.NEVER_USAGE]
        columns = numbered if len(numbered) in _SLOTS_A_DAY else columns
    if len(columns) - 1 in _SLOTS_A_DAY:
        if is_total(reader, columns[-1], columns[:-1]):
            columns = columns[:-1]
        elif is_total(reader, columns[0], columns[1:]):
            columns = columns[1:]
    if len(columns) not in _SLOTS_A_DAY:
        return {}
    step = DAY // len(columns)
    return {at: (place * step, (place + 1) * step) for place, at in enumerate(columns)}


def widen_coarser_days(tally: Tally, count: int, *, is_headerless: bool) -> None:
    """Days from an older meter fill only every other column, or without a header the first half."""
    step = DAY // count
    for times in (2, 4) if count in _SLOTS_A_DAY else ():
        if count // times not in _SLOTS_A_DAY:
            continue
        patterns = [list(range(first * step, DAY, step * times)) for first in (0, times - 1)]
        patterns += [list(range(0, DAY // times, step))] * is_headerless
        days = [slots for slots in tally.slots.values() if sorted(start for start, _end in slots) in patterns]
        for slots in days if len(days) > 1 else []:  # One such day may just have been cut short.
            figures = [slots.pop(slot) for slot in sorted(slots)]
            slots.update(
                {(at * step * times, (at + 1) * step * times): kwh for at, kwh in enumerate(figures)}
            )


def days_across(block: Block) -> dict[int, int]:
    found = {
        at: int(day[1])
        for at, heading in enumerate(block.headings)
        if (day := re.fullmatch(r"(\d\d?)日?( ?\(.*\))?", heading.key))
    }
    return found if 28 <= len(found) <= 31 and 0 not in found.values() else {}


def years_across(block: Block) -> dict[int, tuple[int, bool]]:
    """The year of each column that is headed by one, and whether it runs from April."""
    found = {}
    for at, heading in enumerate(block.headings):
        named = re.match(r"(20\d\d|(?:令和|r)\d\d?(?=年))(?!\d)(年度)?", heading.key)
        if named and heading.role not in words.NEVER_USAGE:
            stamp = block.cells.stamps[f"{named[1]}年"] or Stamp()
            found[at] = stamp.year, bool(named[2]) or "年度" in block.headings[0].key
    return found
