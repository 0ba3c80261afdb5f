"""Turns one block into readings, by its shape: a grid, or a column of figures."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from billing.usage import grids, words
from billing.usage.axis import Axis, find_axis
from billing.usage.blocks import Block
from billing.usage.cells import FIGURE
from billing.usage.columns import FigureReader, Figures, no_figures, not_electricity
from billing.usage.errors import NotUsage
from billing.usage.labels import RowLabels
from billing.usage.meters import enter_meter, rises_like_a_meter, wanders
from billing.usage.stamps import period_named, valid
from billing.usage.tally import Slot, Tally
from billing.usage.timeline import Entry, enter
from billing.usage.words import Role
from billing.usage.years import Stamps, complete

# Figures with no unit that are all this high are as likely to be yen, Wh or a meter's dial.
_DOUBTFUL = 2000


class BlockReader:
    def __init__(self, block: Block, name: list[str], above: list[str], today: date) -> None:
        self.block, self.today = block, today
        self.tally = Tally()
        self.axis: Axis = find_axis(block)
        self.subject = words.title_role(name + block.titles)
        self.titled = period_named(block.titles) or period_named(name) or period_named(above)
        self.labels = RowLabels(block, self.axis)
        rows = self.labels.usage_rows()
        self.stamps: Stamps = [self.axis.stamps[row] for row in rows]
        self.figures = FigureReader(
            block, rows, block.titles + name + above + self._units(), self.tally.notes
        )
        self.columns = [at for at in block.columns_with(FIGURE) if at not in self.axis.columns]

    def read(self) -> Tally:
        if self.subject is not Role.UNKNOWN and not self._headings_overrule_title():
            raise not_electricity({self.subject})
        if years := grids.years_across(self.block) if self._months_without_years() else {}:
            self._read_years(years)
        else:
            self.stamps = complete(self.stamps, self._filled(), self.titled, self.today, self.tally.notes)
            daily = any(stamp and stamp.day and stamp.minute in (None, 0) for stamp in self.stamps)
            if daily and (
                slots := grids.labelled_slots(self.block) or grids.counted_slots(self.figures, self.columns)
            ):
                self._read_slots(slots)
            elif not daily and (days := grids.days_across(self.block)):
                self._read_days(days)
            else:
                self._read_column()
        if not (self.tally.slots or self.tally.bills or self.tally.calendar):
            raise no_figures()
        return self.tally

    def _note_gaps(self, figures: Figures) -> None:
        if any(stamp and kwh is None for stamp, kwh in zip(self.stamps, figures, strict=True)):
            self.tally.notes.append(_("Some readings are missing. They were left out, not counted as zero."))

    def _headings_overrule_title(self) -> bool:
        named = [heading.key for heading in self.block.headings if heading.role in (Role.USAGE, Role.BOUGHT)]
        if self.subject is Role.SOLD:
            return any(word in key for key in named for word in ("使用", "買電", "消費"))
        return bool(named) if self.subject is Role.YEN else any(map(words.names_electricity, named))

    def _filled(self) -> Iterator[bool]:
        figures = self.block.cells.figures
        for row in map(self.block.rows.__getitem__, self.figures.rows):
            yield any(figures[row[at]] for at in self.columns if at < len(row))

    def _months_without_years(self) -> bool:
        return all(stamp and stamp.month and not stamp.year and not stamp.day for stamp in self.stamps)

    def _units(self) -> list[str]:
        named = (
            at for at, heading in enumerate(self.block.headings) if heading.key in ("単位", "unit", "units")
        )
        return sorted({words.key(text) for at in named for text in set(self.block.column(at))})

    def _read_slots(self, slots: dict[int, Slot]) -> None:
        dates = [stamp.date() if stamp and stamp.day and not stamp.until else None for stamp in self.stamps]
        for column, slot in slots.items():
            self._note_gaps(figures := self.figures.read(column))
            for day, kwh in zip(dates, figures, strict=True):
                if day and kwh is not None:
                    self.tally.add(day, slot, kwh)
        self.tally.columns.append(_("%(count)s time slots a day") % {"count": len(slots)})

    def _read_days(self, days: dict[int, int]) -> None:
        entries = [
            Entry(dated, kwh)
            for column, day in days.items()
            for stamp, kwh in zip(self.stamps, self.figures.read(column), strict=True)
            if stamp and (dated := valid(stamp.year, stamp.month, day))
        ]
        enter(entries, self.axis, self.tally)
        self.tally.columns.append(_("one figure a day"))

    def _read_years(self, years: dict[int, tuple[int, bool]]) -> None:
        entries = [
            Entry(stamp._replace(year=year + (fiscal and stamp.month < 4)), kwh)
            for column, (year, fiscal) in years.items()
            for stamp, kwh in zip(self.stamps, self.figures.read(column), strict=True)
            if stamp and year
        ]
        self._refuse_doubtful(entries, list(years))
        enter(entries, self.axis, self.tally)
        self.tally.columns.append(_("one figure a month"))

    def _read_column(self) -> None:
        choice = self.figures.choose(self.columns)
        self._note_gaps(choice.kwh)
        rows = self.figures.rows
        periods = [self.axis.periods[row] for row in rows] if self.axis.periods else [None] * len(rows)
        entries = [
            Entry(stamp, kwh, period, days)
            for stamp, kwh, period, days in zip(
                self.stamps, choice.kwh, periods, self._day_counts(), strict=True
            )
            if stamp
        ]
        if len(entries) == len(rows):
            entries = self.labels.add_bands(entries, rows, self.tally.notes)
        if choice.cumulative and not wanders(entries):
            enter_meter(entries, self.tally)
        else:
            self._refuse_doubtful(entries, choice.columns)
            enter(entries, self.axis, self.tally)
        self.tally.columns += map(self.figures.name, choice.columns)

    def _day_counts(self) -> list[int | None]:
        for column in self.columns:
            if self.block.headings[column].role is Role.DAYS:
                counts = (
                    self.block.cells.figures[text.removesuffix("日")] for text in self.figures.texts(column)
                )
                return [int(count) if count and 0 < count < 100 else None for count in counts]
        return [None] * len(self.stamps)

    def _refuse_doubtful(self, entries: list[Entry], columns: list[int]) -> None:
        heading = self.block.headings[columns[0]]
        if "使用" in heading.key or "usage" in heading.key:
            return
        known = [entry.kwh for entry in entries if entry.kwh]
        named = heading.role is not Role.UNKNOWN or words.scale_to_kwh(self.figures.titles)
        dial = len(known) >= 10 and min(known) > 500 and rises_like_a_meter(entries)
        if known and ((not named and min(known) > _DOUBTFUL) or dial):
            raise NotUsage(
                _(
                    "The figures may be yen or meter readings rather than usage. "
                    "Put the heading 使用量(kWh) above usage, or 指示数 above meter readings."
                )
            )
