"""Turns one block into readings, by its shape: a grid, or a column of figures."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.usage import aiseg, grids, words
from billing.usage.axis import Axis, find_axis
from billing.usage.blocks import Block
from billing.usage.cells import FIGURE, STAMP
from billing.usage.choice import Choice, Kind
from billing.usage.columns import Picked, Picker
from billing.usage.counters import Moves, readings_of
from billing.usage.errors import NoFigures, UsageError, not_electricity, offering
from billing.usage.labels import RowLabels
from billing.usage.meters import Counter
from billing.usage.offering import name_of, offer
from billing.usage.series import Series, enter_series, may_not_be_usage, state_unit
from billing.usage.stamps import period_named, valid
from billing.usage.tally import Slot, Tally
from billing.usage.timeline import Entry, enter, has_slots
from billing.usage.units import FigureReader, Figures
from billing.usage.words import Role
from billing.usage.years import Stamps, complete

# Figures with no unit that are all this high are as likely to be yen, Wh or a meter's dial.
_DOUBTFUL = 2000
_TOO_LITTLE, _TOO_MUCH = Decimal("0.8"), Decimal("1.5")
_FEWEST_POLLS = 10
_ELECTRICITY = (Role.USAGE, Role.BOUGHT, Role.METER)
_NEVER_OFFERED = (Role.YEN, Role.GAS, Role.DAYS, Role.MULTIPLIER, Role.UNIT, Role.METER_BEFORE)


class BlockReader:
    def __init__(self, block: Block, name: list[str], above: list[str], today: date, choice: Choice) -> None:
        self.block, self.today = block, today
        self.tally = Tally()
        self.aiseg_column = aiseg.bought_column(block)
        self.axis: Axis = find_axis(block)
        self.subject = words.title_role(name + block.titles)
        self.titled = period_named(block.titles) or period_named(name) or period_named(above)
        self.labels = RowLabels(block, self.axis)
        rows = self.labels.usage_rows()
        self.stamps: Stamps = [self.axis.stamps[row] for row in rows]
        self.figures = FigureReader(block, rows, block.titles + name + above + self._units())
        like_dates = (at for at in block.columns_with(STAMP) if block.headings[at].role in _ELECTRICITY)
        self.columns = sorted({*block.columns_with(FIGURE), *like_dates} - self.axis.columns)
        self.choosable = {
            at: block.headings[at].text
            for at in self.columns
            if self.figures.role(at) not in _NEVER_OFFERED and not self.figures.is_identifier(at)
        }
        self.chosen = choice.among(self.choosable)
        self.choice = choice.for_table(self.chosen is not None)
        self.figures.unit = self.choice.unit

    def read(self) -> Tally:
        if self.subject is not Role.UNKNOWN and not self._headings_overrule_title():
            raise not_electricity({self.subject})
        with offering(self.tally.offered):
            if years := grids.years_across(self.block) if self._months_without_years() else {}:
                self._read_years(years)
            else:
                self.stamps = complete(self.stamps, self._filled(), self.titled, self.today, self.tally.notes)
                if self.aiseg_column is not None or self.chosen is not None or not self._read_grid():
                    self._read_column()
            if not (self.tally.slots or self.tally.bills or self.tally.calendar):
                raise NoFigures()
        return self.tally

    def _read_grid(self) -> bool:
        if any(stamp and stamp.day and stamp.minute in (None, 0) for stamp in self.stamps):
            if slots := grids.labelled_slots(self.block):
                self._read_slots(slots)
            elif slots := grids.counted_slots(self.figures, self.columns):
                self._offer_columns()
                self._read_slots(slots)
            return bool(slots)
        if days := grids.days_across(self.block):
            self._read_days(days)
        return bool(days)

    def _offer_columns(self) -> None:
        self.tally.offered += offer(self.choosable, {at: self.figures.example(at) for at in self.choosable})

    def _name_grid(self, name: str, column: int) -> None:
        self.tally.columns.append(name)
        state_unit(
            self.figures.scale(column), f"{self.figures.titles} {self.block.headings[column].key}", self.tally
        )

    def _note_gaps(self, figures: Figures) -> None:
        if any(stamp and kwh is None for stamp, kwh in zip(self.stamps, figures, strict=True)):
            self.tally.note(_("Some readings are missing. They were left out, not counted as zero."))

    def _headings_overrule_title(self) -> bool:
        named = [heading.key for heading in self.block.headings if heading.role in (Role.USAGE, Role.BOUGHT)]
        if self.subject is Role.SOLD:
            return any(word in key for key in named for word in ("使用", "買電", "消費"))
        return bool(named) if self.subject is Role.YEN else any(map(words.names_electricity, named))

    def _filled(self) -> Iterator[bool]:
        figures = self.block.cells.figures
        for row in map(self.block.row, self.figures.rows):
            yield any(figures[row[at]] for at in self.columns if at < len(row))

    def _months_without_years(self) -> bool:
        return all(stamp and stamp.month and not stamp.year and not stamp.day for stamp in self.stamps)

    def _units(self) -> list[str]:
        named = (
            at for at, heading in enumerate(self.block.headings) if heading.key in ("単位", "unit", "units")
        )
        return sorted({words.key(text) for at in named for text in set(self.block.texts(at))})

    def _read_slots(self, slots: dict[int, Slot]) -> None:
        dates = [stamp.date() if stamp and stamp.day and not stamp.until else None for stamp in self.stamps]
        for column, slot in slots.items():
            self._note_gaps(figures := self.figures.read(column))
            for day, kwh in zip(dates, figures, strict=True):
                if day and kwh is not None:
                    self.tally.add(day, slot, kwh)
        grids.widen_coarser_days(self.tally, len(slots), is_headerless=not self.block.header)
        self._name_grid(_("%(count)s time slots a day") % {"count": len(slots)}, min(slots))

    def _read_days(self, days: dict[int, int]) -> None:
        entries = [
            Entry(dated, kwh)
            for column, day in days.items()
            for stamp, kwh in zip(self.stamps, self.figures.read(column), strict=True)
            if stamp and (dated := valid(stamp.year, stamp.month, day))
        ]
        enter(entries, self.axis, self.tally)
        self._name_grid(_("one figure a day"), min(days))

    def _read_years(self, years: dict[int, tuple[int, bool]]) -> None:
        entries = [
            Entry(stamp._replace(year=year + (fiscal and stamp.month < 4)), kwh)
            for column, (year, fiscal) in years.items()
            for stamp, kwh in zip(self.stamps, self.figures.read(column), strict=True)
            if stamp and year
        ]
        self._refuse_doubtful(entries, list(years))
        enter(entries, self.axis, self.tally)
        self._name_grid(_("one figure a month"), min(years))

    def _read_column(self) -> None:
        self._offer_columns()
        self.tally.has_chosen_column = self.chosen is not None
        picked = self._pick()
        self._note_gaps(picked.kwh)
        column = picked.columns[-1]
        heading = self.block.headings[column].key
        entries = self._entries(picked)
        # The entries now hold all that is needed, and the longest files have no memory to spare.
        for spent in (self.axis.clocks, self.axis.stamps, self.stamps, picked.kwh):
            spent.clear()
        if len(entries) == len(self.figures.rows):
            entries = self.labels.add_bands(entries, self.figures.rows, self.tally.notes)
        self._refuse_doubtful(entries, picked.columns)
        scale, is_whole = self.figures.scale(column), self.figures.is_whole(column)
        series = Series(heading, entries, scale, is_whole, picked.is_counter, self.choice.kind)
        if (
            len(picked.columns) > 1 and not picked.is_counter
        ):  # Bands added up, or the difference of two readings.
            series.kind = Kind.USAGE
        enter_series(series, self.axis, self.tally)
        self.tally.columns += [name_of(self.block.headings[at].text, at) for at in picked.columns]

    def _pick(self) -> Picked:
        picker = Picker(self.figures, self.columns, self.tally)
        if self.aiseg_column is not None:
            is_monthly = not any(stamp and stamp.day for stamp in self.stamps)
            self.figures.unstated = aiseg.scale(self.figures, self.aiseg_column, is_monthly=is_monthly)
            self.axis.names_starts = True
            return picker.take(self.aiseg_column if self.chosen is None else self.chosen)
        if self.chosen is not None:
            return picker.take(self.chosen)
        picked = picker.pick()
        if picker.roles[Role.METER] and not picked.is_counter and not self.choice:
            return self._counter_that_disagrees(picked) or picked
        return picked

    def _counter_that_disagrees(self, picked: Picked) -> Picked | None:
        """In a logger's file, usage that does not add up to the counter beside it is repeated or sampled."""
        if not has_slots([Entry(stamp, None) for stamp in self.stamps[:1000] if stamp]):
            return None
        picker = Picker(self.figures, self.columns, Tally())
        try:
            other = picker.pick_counter()
            readings = readings_of(self._entries(other))
            counted = sum(filter(None, (kwh for *_ends, kwh in Counter.of(readings, is_timed=True).steps())))
        except UsageError:
            return None
        if not other.is_counter or not counted or Moves.of(reading.kwh for reading in readings).wander:
            return None
        ratio = sum(filter(None, picked.kwh), Decimal(0)) / counted
        is_known = self.figures.scale(other.columns[0]).is_known
        is_sampled = (
            is_known and ratio < _TOO_LITTLE and "使用量" not in self.block.headings[picked.columns[0]].key
        )
        if len(readings) < _FEWEST_POLLS or not (ratio > _TOO_MUCH or is_sampled):
            return None
        self.tally.assumed = picker.tally.assumed
        message = _("“%s” does not add up to the meter's counter, so the counter was read.")
        self.tally.note(message % name_of(self.block.headings[picked.columns[0]].text, picked.columns[0]))
        return other

    def _entries(self, picked: Picked) -> list[Entry]:
        rows, stamps = self.figures.rows, self.stamps
        heading = self.block.headings[picked.columns[-1]].key
        for stem, clock in self.axis.clocks.items():
            if heading.startswith(stem):  # A figure that a logger repeats has a time of its own.
                stamps = [
                    stamp if (stamp := clock[row]) and stamp.year and stamp.day else None for row in rows
                ]
        periods = [self.axis.periods[row] for row in rows] if self.axis.periods else [None] * len(rows)
        return [
            Entry(stamp, kwh, period, days)
            for stamp, kwh, period, days in zip(stamps, picked.kwh, periods, self._day_counts(), strict=True)
            if stamp
        ]

    def _day_counts(self) -> list[int | None]:
        for column in self.columns:
            if self.block.headings[column].role is Role.DAYS:
                counts = (
                    self.block.cells.figures[text.removesuffix("日")] for text in self.figures.texts(column)
                )
                return [int(count) if count and 0 < count < 100 else None for count in counts]
        return [None] * len(self.stamps)

    def _refuse_doubtful(self, entries: list[Entry], columns: list[int]) -> None:
        if self.choice.unit or self.choice.kind or self.block.headings[columns[0]].role is not Role.UNKNOWN:
            return
        if self.figures.scale(columns[0]).is_known or "使用" in self.block.headings[columns[0]].key:
            return
        is_high = min((entry.kwh for entry in entries if entry.kwh), default=0) > _DOUBTFUL
        if is_high and not (
            has_slots(entries) and Moves.of(kwh for _at, kwh in readings_of(entries)).mostly_rise
        ):
            raise may_not_be_usage()
