"""Turns the Ministry of Finance's monthly import series into the fuel prices of each bill month."""

import re
from dataclasses import dataclass
from fractions import Fraction

from django.utils.translation import gettext as _

from billing.engine.codes import Status
from plans.formatting import add_months
from plans.parsing import normalise, parse_month, parse_number
from plans.sheets.cells import BLANKS, quoted
from plans.sheets.report import Remark, Report, Where, column_name

SOURCE = "財務省 貿易統計の月別値から計算"
_CODE_HEADING = "概況品コード"
_QUANTITY, _VALUE, _VALUE_UNIT = "数量", "金額", "千円"
# A bill's prices are those of five to three months before it.
_MONTHS_BEFORE = (5, 4, 3)
# The series begins long before any bill. Excel writes January 1988 as Jan-88, which would read as 2088.
_LAST_CENTURY = re.compile(r"19\d\d\D.*|[a-z]{3}-[789]\d", re.IGNORECASE)
_MOST_FAULTS = 20


@dataclass(frozen=True)
class _Fuel:
    column: str
    code: str
    unit: str


_FUELS = (_Fuel("crude", "30301", "KL"), _Fuel("lng", "3050103", "MT"), _Fuel("coal", "3010105", "MT"))


@dataclass(frozen=True)
class _Columns:
    quantity: int
    value: int


@dataclass(frozen=True)
class _Imports:
    quantity: Fraction
    thousand_yen: Fraction


def fuel_prices(name: str, rows: list[list[str]], report: Report) -> list[dict[str, str]] | None:
    """Rows for the `fuel-prices` sheet, or None where this is no such series."""
    start = next((at for at, row in enumerate(rows[:50]) if _CODE_HEADING in map(_plain, row[:3])), None)
    if start is None:
        return None
    reader = _Reader(name, rows, start)
    months = reader.months()
    report.faults += reader.faults[:_MOST_FAULTS]
    if reader.faults:
        return []
    prices = []
    for first in sorted(months):
        bill = add_months(first, _MONTHS_BEFORE[0])
        period = [add_months(bill, -back) for back in _MONTHS_BEFORE]
        if all(month in months for month in period):
            means = {fuel.column: str(_mean([months[month][fuel] for month in period])) for fuel in _FUELS}
            prices.append({"bill_month": bill, **means, "status": Status.DERIVED.value, "source": SOURCE})
    if not prices:
        message = _("It has no three months in a row with figures for crude oil, LNG and steam coal.")
        report.faults.append(Remark(Where(name), message))
    elif gaps := _gaps(sorted(months)[-12:]):
        message = _("Figures for %(months)s are missing, so the bills that rest on them are left out.")
        report.warnings.append(Remark(Where(name), message % {"months": ", ".join(gaps)}))
    return prices


def _plain(cell: str) -> str:
    return re.sub(r"[\s'\"’]", "", normalise(cell))


def _mean(period: list[_Imports]) -> int:
    """Value over quantity, rounded half up to the yen."""
    yen = sum(month.thousand_yen for month in period) * 1000
    return int(yen / sum(month.quantity for month in period) + Fraction(1, 2))


def _gaps(months: list[str]) -> list[str]:
    return [after for month in months[:-1] if (after := add_months(month, 1)) not in months]


class _Reader:
    def __init__(self, name: str, rows: list[list[str]], start: int) -> None:
        self.faults: list[Remark] = []
        width = max(map(len, rows[start : start + 5]))
        self._rows = [
            (Where(name, line), row + [""] * (width - len(row)))
            for line, row in enumerate(rows[start:], start + 1)
            if any(cell.strip() for cell in row)
        ]
        self._header = [[_plain(cell) for cell in row] for _where, row in self._rows[:3]]
        self._month_at = self._header[0].index(_CODE_HEADING)

    def months(self) -> dict[str, dict[_Fuel, _Imports]]:
        """Those with figures for every fuel. One that is yet to be published is filled with dashes."""
        columns = {fuel: pair for fuel in _FUELS if (pair := self._columns(fuel))}
        months: dict[str, dict[_Fuel, _Imports]] = {}
        for where, row in [] if self.faults else self._rows[len(self._header) :]:
            text = normalise(row[self._month_at])
            if _LAST_CENTURY.fullmatch(text) or all(
                normalise(row[at.value]) in BLANKS for at in columns.values()
            ):
                continue
            if not (month := parse_month(text)):
                self._fault(
                    where, row, self._month_at, _("“%(text)s” is not a month. Write it like 2027-04.")
                )
                continue
            found = {fuel: each for fuel, at in columns.items() if (each := self._imports(where, row, at))}
            if len(found) == len(_FUELS) and months.setdefault(month, found) != found:
                message = _("“%(text)s” comes twice, with different figures. Download the file again.")
                self._fault(where, row, self._month_at, message)
        return months

    def _columns(self, fuel: _Fuel) -> _Columns | None:
        """A code heads two columns, which the next two rows name and give a unit."""
        (codes, *below), where = self._header, self._rows[0][0]
        if fuel.code not in codes:
            message = _(
                "Commodity %(code)s is missing. Download the monthly series of imports from the world."
            )
            self.faults.append(Remark(where, message % {"code": fuel.code}))
            return None
        first = codes.index(fuel.code)
        span = [at for at in (first, first + 1) if codes[at : at + 1] in ([fuel.code], [""])]
        labels = {at: "".join(row[at] for row in below).upper() for at in span}
        quantity = [at for at in span if _QUANTITY in labels[at] and fuel.unit in labels[at]]
        value = [at for at in span if _VALUE in labels[at] and _VALUE_UNIT in labels[at]]
        if quantity and value:
            return _Columns(quantity[0], value[0])
        message = _(
            "Commodity %(code)s needs a quantity in %(unit)s and a value in thousands of yen. "
            "Download the file again."
        )
        self.faults.append(
            Remark(where, message % {"code": fuel.code, "unit": fuel.unit}, column_name(first))
        )
        return None

    def _imports(self, where: Where, row: list[str], columns: _Columns) -> _Imports | None:
        quantity, value = (self._figure(where, row, at) for at in (columns.quantity, columns.value))
        return _Imports(quantity, value) if quantity and value else None

    def _figure(self, where: Where, row: list[str], at: int) -> Fraction | None:
        if normalise(row[at]) in BLANKS:
            return None
        number = parse_number(row[at])
        if number is None or number < 0:
            self._fault(where, row, at, _("“%(text)s” is not a figure. Download the file again."))
            return None
        return Fraction(number)

    def _fault(self, where: Where, row: list[str], at: int, message: str) -> None:
        self.faults.append(Remark(where, message % quoted(row[at]), column_name(at)))
