"""Turns JEPX's spot file, 48 prices a day for each area, into monthly means."""

import calendar
import re
from collections import defaultdict
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache

from django.utils.translation import gettext as _

from plans.parsing import normalise, parse_number
from plans.sheets.cells import parse_date, quoted
from plans.sheets.report import Remark, Report, Where, column_name

SLOTS_A_DAY = 48
SOURCE = "JEPX"
_DATE_HEADINGS = ("受渡日", "年月日")
_SLOT_HEADING = "時刻コード"
_AREA_HEADING = re.compile(r"エリアプライス([^(]+)(?:\(.*\))?")
_MOST_FAULTS = 20

# For each month and area, the price in each half hour.
Prices = dict[tuple[str, str], dict[tuple[date, int], Decimal]]


def monthly_means(name: str, rows: list[list[str]], report: Report) -> list[dict[str, str]] | None:
    """Rows for the `jepx` sheet, or None where this is no spot file. An incomplete month is left out."""
    for line, cells in enumerate(rows[:50], 1):
        header = [re.sub(r"\s", "", normalise(cell)) for cell in cells]
        areas = {at: found[1] for at, cell in enumerate(header) if (found := _AREA_HEADING.fullmatch(cell))}
        days = [at for at, cell in enumerate(header) if cell in _DATE_HEADINGS]
        if areas and days and _SLOT_HEADING in header:
            reader = _Reader(cells, days[0], header.index(_SLOT_HEADING), areas)
            for number, row in enumerate(rows[line:], line + 1):
                if len(reader.faults) < _MOST_FAULTS and row != cells and _has_digit(row):
                    reader.read(Where(name, number), row + [""] * (len(cells) - len(row)))
            report.faults += reader.faults
            return [] if reader.faults else _means(Where(name), reader.prices, report)
    return None


def _has_digit(row: list[str]) -> bool:
    """A blank row, or one of units, has none."""
    return any(re.search(r"\d", cell) for cell in row)


class _Reader:
    def __init__(self, header: list[str], day_at: int, slot_at: int, areas: dict[int, str]) -> None:
        self.header, self.day_at, self.slot_at, self.areas = header, day_at, slot_at, areas
        self.prices: Prices = defaultdict(dict)
        self.faults: list[Remark] = []
        # A year repeats the same few thousand texts.
        self._date = cache(parse_date)
        self._number = cache(lambda text: parse_number(text, ("円", "¥")))

    def read(self, where: Where, row: list[str]) -> None:
        day, slot = self._date(row[self.day_at]), self._number(row[self.slot_at])
        if day is None:
            message = _("“%(text)s” is not a date. Write it year first, like 2027-04-01.")
            return self._fault(where, row, self.day_at, message)
        if slot is None or slot != int(slot) or not 1 <= slot <= SLOTS_A_DAY:
            return self._fault(where, row, self.slot_at, _("“%(text)s” is not a time code from 1 to 48."))
        month = day.isoformat()[:7]
        for at, area in self.areas.items():
            prices = self.prices[month, area]
            if not row[at].strip():
                continue
            price = self._number(row[at])
            if price is None or price < 0:
                self._fault(where, row, at, _("“%(text)s” is not a price. Download the file again."))
            elif prices.setdefault((day, int(slot)), price) != price:
                message = _("“%(text)s” differs from an earlier price for the same half hour.")
                self._fault(where, row, at, message)
        return None

    def _fault(self, where: Where, row: list[str], at: int, message: str) -> None:
        self.faults.append(Remark(where, message % quoted(row[at]), column_name(at, self.header[at])))


def _means(where: Where, prices: Prices, report: Report) -> list[dict[str, str]]:
    rows = []
    incomplete = defaultdict(list)
    for (month, area), slots in sorted(prices.items(), key=lambda item: item[0][0]):
        needed = calendar.monthrange(int(month[:4]), int(month[5:]))[1] * SLOTS_A_DAY
        if len(slots) < needed:
            incomplete[month, len(slots), needed].append(area)
            continue
        sen = int(Fraction(sum(slots.values())) * 100 / needed + Fraction(1, 2))
        mean = str(Decimal(sen).scaleb(-2))
        rows.append({"month": month, "area": area, "yen_per_kwh": mean, "status": "", "source": SOURCE})
    for (month, found, needed), areas in incomplete.items():
        message = _("%(month)s is incomplete and left out: %(found)s of %(needed)s half hours (%(areas)s).")
        figures = {"found": f"{found:,}", "needed": f"{needed:,}", "areas": "・".join(areas)}
        report.warnings.append(Remark(where, message % {"month": month, **figures}))
    if not prices:
        report.warnings.append(Remark(where, _("There are no rows below the header.")))
    return rows
