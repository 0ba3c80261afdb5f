"""Home Assistant's two downloads: the energy dashboard's, and the history of a sensor's states."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice, pairwise

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.axis import Axis
from billing.usage.cells import WATT_HOUR, Cells
from billing.usage.choice import KWH_IN, Choice, Kind
from billing.usage.columns import rises_as_much
from billing.usage.counters import Moves, readings_of, without_failed_reads
from billing.usage.errors import BadCell, NoFigures, NotUsage, not_electricity, offering
from billing.usage.offering import name_of, offer
from billing.usage.series import Series, enter_series
from billing.usage.spelling import spell_moment
from billing.usage.stamps import Stamp
from billing.usage.tally import Tally
from billing.usage.timeline import Entry
from billing.usage.units import ONE, Scale, in_kwh, is_error_code
from plans.tables import PackedRows

_TITLE_ROWS = 30
_MOST_SENSORS = 500
_HEADINGS = {
    "sensor": ("entity id", "statistic id"),
    "type": ("type",),
    "unit": ("unit", "unit of measurement"),
    "state": ("state", "value"),
    "time": ("last changed", "last updated", "timestamp", "time", "start"),
}
_GRID = "grid consumption"
_TARIFF = re.compile(
    r"\b(tariff ?[\da-d]?|t\d|rate ?\d|(off|on|mid)? ?peak|day ?(time)?|night ?(time)?|high|low"
    r"|shoulder|morning|evening|weekday|weekend|holiday|hiru(ma)?|yoru|yakan)\b"
)
_CYCLE = re.compile(
    r"\b((hour|dai|week|month|year)ly|today|yesterday|(this|last|per) (day|week|month|year))\b"
)
_PLAIN_WORDS = {"total", "all", "sum", "lifetime", "energy", "kwh", "wh"}
_WHOLE_HOUSE = re.compile(r"grid|meter|mains?\b|house|home|route|echonet")
_NOISE = WATT_HOUR / 2
_MORE_THAN_A_DAY = 100


def read_download(rows: PackedRows, cells: Cells, choice: Choice) -> Tally | None:
    """None for a table from elsewhere."""
    for top, header in enumerate(islice(rows, _TITLE_ROWS)):
        keys = [words.key(text) for text in header[:10]]
        found = {
            part: keys.index(name)
            for part, names in _HEADINGS.items()
            for name in names[::-1]
            if name in keys
        }
        if found.keys() >= {"sensor", "state", "time"}:
            return _History(rows, cells, choice, top, found).read()
        if (
            "type" in found
            and any(map(cells.stamps.__getitem__, header[:10]))
            and (found.keys() >= {"sensor", "unit"} or _names_the_grid(rows, found["type"]))
        ):
            return _Energy(rows, cells, choice, top, found).read()
    return None


def _names_the_grid(rows: PackedRows, column: int) -> bool:
    return any(
        words.key(text) == _GRID for row in islice(rows, _MOST_SENSORS) for text in row[column : column + 1]
    )


@dataclass
class _Sensor:
    name: str
    unit: str
    type: str = ""
    rows: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.key = words.key(self.name.removeprefix("sensor.")).replace(".", " ")


def _stem(sensor: _Sensor) -> tuple[str, ...]:
    return tuple(_TARIFF.sub("", sensor.key).split())


@dataclass
class _Download:
    rows: PackedRows
    cells: Cells
    choice: Choice
    top: int
    places: dict[str, int]

    def __post_init__(self) -> None:
        self.tally = Tally()
        self.sensors: list[_Sensor] = []

    def read(self) -> Tally:
        found: dict[str, _Sensor] = {}
        header = self.rows[self.top]
        for number, row in islice(enumerate(self.rows), self.top + 1, None):
            if (name := self._cell(row, "sensor") or self._cell(row, "type")) and row != header:
                kind = self._cell(row, "type")
                if f"{name} {kind}" not in found and len(found) < _MOST_SENSORS:
                    found[f"{name} {kind}"] = _Sensor(
                        name, words.key(self._cell(row, "unit")), words.key(kind)
                    )
                if sensor := found.get(f"{name} {kind}"):
                    sensor.rows.append(number)
        self.sensors = [
            sensor for sensor in found.values() if not sensor.unit or words.scale_to_kwh(sensor.unit)
        ]
        names = {at: sensor.name for at, sensor in enumerate(self.sensors)}
        chosen = self.choice.among(names)
        self.choice = self.choice.for_table(chosen is not None)
        self.tally.has_chosen_column = chosen is not None
        self.tally.offered = offer(names, {})
        if not self.sensors:
            raise not_electricity({words.heading_role(sensor.unit) for sensor in found.values()})
        with offering(self.tally.offered):
            sensors = self._bought() if chosen is None else [self.sensors[chosen]]
            self._enter(sensors)
        if not (self.tally.slots or self.tally.calendar or self.tally.bills):
            raise NoFigures()
        self.tally.columns = list(map(self._name, sensors))
        if len(sensors) > 1:
            self.tally.note(_("The sensors were added together, as tariffs of one meter."))
        return self.tally

    def _bought(self) -> list[_Sensor]:
        raise NotImplementedError

    def _enter(self, sensors: list[_Sensor]) -> None:
        raise NotImplementedError

    def _cell(self, row: list[str], part: str) -> str:
        at = self.places.get(part, len(row))
        return row[at].strip() if at < len(row) else ""

    def _name(self, sensor: _Sensor) -> str:
        return name_of(sensor.name, self.sensors.index(sensor))

    def _scale(self, sensor: _Sensor) -> Scale:
        if self.choice.unit:
            return Scale(KWH_IN[self.choice.unit])
        size = words.scale_to_kwh(f"{sensor.unit} {sensor.key}")
        return Scale(size or ONE, is_known=bool(size))

    def _kwh(self, text: str, scale: Scale, row: int, column: int) -> Decimal | None:
        if (figure := self.cells.figures[text]) is not None and abs(figure) * scale.kwh < _NOISE:
            # Differences of binary fractions, as in -1e-13.
            return max(Decimal(0), round(figure * scale.kwh, 6))
        try:
            kwh = in_kwh(text, scale.kwh, self.cells)
        except ValueError as problem:
            raise BadCell(row, column, str(problem)) from None
        return round(kwh, 6) if kwh and len(text) > 12 else kwh

    def _moment(self, text: str) -> Stamp | None:
        stamp = self.cells.stamps[text] or self.cells.stamps[spell_moment(text.strip()) or ""]
        return stamp if stamp and stamp.year and stamp.day and not stamp.until else None


class _Energy(_Download):
    """Each column is the start of a period, and a month is a calendar month."""

    def _bought(self) -> list[_Sensor]:
        if grid := [sensor for sensor in self.sensors if sensor.type == _GRID]:
            return grid
        raise NotUsage(_("No sensor is of the type grid_consumption. Choose the one for the power you buy."))

    def _enter(self, sensors: list[_Sensor]) -> None:
        stamps = list(map(self._moment, self.rows[self.top]))
        totals: dict[Stamp, Decimal] = {}
        for sensor in sensors:
            scale, number = self._scale(sensor), sensor.rows[0]
            own: dict[Stamp, Decimal] = {}
            for column, (stamp, text) in enumerate(zip(stamps, self.rows[number], strict=False)):
                # Sensors of power bring five-minute columns, which are blank for those of energy.
                if stamp and (kwh := self._kwh(text, scale, number, column)) is not None:
                    own[stamp] = kwh
            for stamp, kwh in own.items():
                totals[stamp] = totals.get(stamp, Decimal(0)) + kwh
        entries = [Entry(stamp, kwh) for stamp, kwh in totals.items()]
        if not entries:
            raise NoFigures()
        # The year's view in January has one column, as a day's might.
        is_month = len(entries) == 1 and entries[0].stamp.day == 1 and max(totals.values()) > _MORE_THAN_A_DAY
        axis = Axis([], set(), "month" if is_month else "", one_cell=True, names_starts=True)
        kind = self.choice.kind or Kind.USAGE
        enter_series(Series(sensors[0].key, entries, self._scale(sensors[0]), kind=kind), axis, self.tally)


class _History(_Download):
    """A row for each change of a sensor's state, which for energy is a counter."""

    def _bought(self) -> list[_Sensor]:
        roles = {
            sensor.name: words.sensor_role(f"{sensor.key} {sensor.unit}".strip()) for sensor in self.sensors
        }
        possible = [sensor for sensor in self.sensors if roles[sensor.name] not in words.NEVER_USAGE]
        if not possible:
            raise not_electricity(set(roles.values()))
        counters = [sensor for sensor in possible if self._counts(sensor)]
        if not counters:
            raise NotUsage(
                _("No sensor here is a counter of energy. Download the history of the one in kWh.")
            )
        bought = [sensor for sensor in counters if words.names_bought(sensor.key)]
        likely = bought or [sensor for sensor in counters if _WHOLE_HOUSE.search(sensor.key)] or counters
        # A counter that starts again each day or month only repeats the one that runs on.
        likely = [sensor for sensor in likely if not _CYCLE.search(sensor.key)] or likely
        tariffs = [sensor for sensor in likely if _TARIFF.search(sensor.key)]
        likely = [sensor for sensor in likely if sensor not in tariffs] or tariffs
        if len(set(map(_stem, likely))) > 1 or not (likely == tariffs or self._is_total(likely[0], tariffs)):
            raise NotUsage(_("Several sensors could be the power you buy. Choose the right one."))
        if not bought:
            message = _("No sensor's name says that it is the power you buy. “%s” was read.")
            self.tally.assume(message % self._name(likely[0]))
        return likely

    def _is_total(self, sensor: _Sensor, tariffs: list[_Sensor]) -> bool:
        """Beside tariffs, a sensor may be one more of them, under an unfamiliar name."""
        if not tariffs or set(sensor.key.split()) <= _PLAIN_WORDS.union(*map(_stem, tariffs)):
            return True
        return rises_as_much(self._rise(sensor), map(self._rise, tariffs))

    def _rise(self, sensor: _Sensor) -> Decimal:
        readings = without_failed_reads(readings_of(self._states(sensor)))
        return sum((max(b.kwh - a.kwh, Decimal(0)) for a, b in pairwise(readings)), Decimal(0))

    def _counts(self, sensor: _Sensor) -> bool:
        texts = (self._cell(self.rows[number], "state") for number in sensor.rows[:1000])
        figures = map(self.cells.figures.__getitem__, texts)
        if any(figure and figure < 0 and not is_error_code(figure) for figure in figures):
            return False
        moves = Moves.of(reading.kwh for reading in readings_of(islice(self._states(sensor), 1000)))
        return moves.rises > 0 and not moves.wander

    def _states(self, sensor: _Sensor) -> Iterator[Entry]:
        scale = self._scale(sensor)
        for number in sensor.rows:
            row = self.rows[number]
            if (figure := self.cells.figures[text := self._cell(row, "state")]) is None or is_error_code(
                figure
            ):
                continue  # "unavailable" or "unknown".
            if not (stamp := self._moment(self._cell(row, "time"))):
                problem = _("This is not a date or time that exists. Write it as in 2026/09/01 00:30.")
                raise BadCell(number, self.places["time"], problem)
            yield Entry(stamp, self._kwh(text, scale, number, self.places["state"]))

    def _enter(self, sensors: list[_Sensor]) -> None:
        parts = []
        for sensor in sensors:
            entries, scale = list(self._states(sensor)), self._scale(sensor)
            if not entries:
                raise NoFigures()
            is_whole = all(entry.kwh is None or entry.kwh == entry.kwh.to_integral() for entry in entries)
            series = Series(sensor.key, entries, scale, is_whole, kind=self.choice.kind or Kind.COUNTER)
            parts.append(part := Tally())
            enter_series(series, Axis([], set(), "", one_cell=True), part)
        self.tally.absorb(parts[0] if len(parts) == 1 else Tally.sum_of(parts))
