"""Months are counted from January of year 0, so that they add and compare as integers."""

from datetime import date

Month = int


def month_of(day: date) -> Month:
    return day.year * 12 + day.month - 1


def from_label(text: str) -> Month:
    year, month = text.split("-")
    return int(year) * 12 + int(month) - 1


def label(month: Month) -> str:
    return f"{month // 12}-{calendar_month(month):02}"


def calendar_month(month: Month) -> int:
    return month % 12 + 1


def day_in(month: Month, day: int) -> date:
    return date(month // 12, calendar_month(month), day)


def latest_before(month: Month, calendar: int) -> Month:
    """The last month before `month` that is the given calendar month (1–12)."""
    return month - 1 - (month - calendar) % 12
