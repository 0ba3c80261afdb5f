"""Figures with their sources, and series of them over time."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Generic, NamedTuple, Protocol, TypeVar

from billing.engine.codes import Status
from billing.engine.months import Month

T = TypeVar("T")


class Source(NamedTuple):
    figure: str
    title: str
    as_of: date | None = None
    status: str = Status.CONFIRMED
    assumed: bool = False


class Sourced(Protocol):
    @property
    def source(self) -> Source: ...


@dataclass(frozen=True, eq=False)
class Figure:
    value: Decimal
    source: Source


@dataclass(frozen=True, eq=False)
class Dated(Generic[T]):
    """Versions of one thing. Each is in force from its month until the next; before the first, none is."""

    starts: tuple[Month, ...] = ()
    versions: tuple[T, ...] = ()

    @classmethod
    def of(cls, versions: Mapping[Month, T]) -> "Dated[T]":
        starts = tuple(sorted(versions))
        return cls(starts, tuple(versions[start] for start in starts))

    def at(self, month: Month) -> T | None:
        begun = bisect_right(self.starts, month)
        return self.versions[begun - 1] if begun else None

    def starting(self, month: Month) -> T | None:
        return self.at(month) if month in self.starts else None

    def since_ever(self) -> "Dated[T]":
        """With the first version in force before its month too."""
        return Dated((0, *self.starts[1:]), self.versions) if self.starts else self

    def during(self, months: range) -> tuple[T, ...]:
        """The versions that are in force in any of these months."""
        first = max(bisect_right(self.starts, months.start) - 1, 0)
        return self.versions[first : bisect_right(self.starts, months[-1])]

    def over(self, months: range) -> list[T | None]:
        in_force = [self.at(months.start)] * len(months)
        for start, version in zip(self.starts, self.versions, strict=True):
            if start in months:
                in_force[start - months.start :] = [version] * (months.stop - start)
        return in_force


def sources_of(*series: Iterable[Sourced | None]) -> tuple[Source, ...]:
    rows = dict.fromkeys(chain(*series))
    return tuple(dict.fromkeys(row.source for row in rows if row is not None))
