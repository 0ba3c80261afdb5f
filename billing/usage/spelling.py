"""Rewrites dates that make sense only beside their heading or the rest of their column."""

import re
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from statistics import median

from billing.usage.cells import FIGURE, Cells
from billing.usage.stamps import DAY, UNORDERED, Stamp, in_order
from plans.parsing import normalise

MONTH_HEADING = re.compile(r"月(?!日)|month|検針|請求|bill")
_SERIAL_ZERO, _MAC_SERIAL_ZERO = date(1899, 12, 30), date(1904, 1, 1)
_BARE = re.compile(r"\s*\d{1,5}([.．]\d+)?\s*")
_UNIX_TIME = re.compile(r"(1[3-9]\d{8})(?:\d{3}|\.\d+)?", re.ASCII)
_DAY_AS_NUMBER = re.compile(r"20\d{6}\.0+|2\.0\d{6}[eE]\+?0?7", re.ASCII)
_DAY_AND_HOUR = re.compile(r"(20\d{6})([0-2]\d)", re.ASCII)


def spell_moment(text: str) -> str | None:
    """Unix time in seconds or milliseconds, 2026031401 for an hour, or 20260314 saved as a number."""
    if unix := _UNIX_TIME.fullmatch(text):
        return datetime.fromtimestamp(int(unix[1]), UTC).isoformat()
    if _DAY_AS_NUMBER.fullmatch(text):
        return f"{float(text):.0f}"
    return f"{hour[1]} {hour[2]}:00" if (hour := _DAY_AND_HOUR.fullmatch(text)) else None


def spell_out(texts: list[str], part: str, heading: str, cells: Cells) -> list[str]:
    """Bare numbers, rewritten as the dates or times that their heading says they are."""
    if spell_moment(texts[len(texts) // 2].strip()):
        return [spell_moment(text.strip()) or text for text in texts]
    distinct = {text for text in texts if len(text) < 12 or (":" not in text and _BARE.fullmatch(text))}
    zero = _MAC_SERIAL_ZERO if cells.from_1904 else _SERIAL_ZERO
    bare = {text: normalise(text) for text in distinct if cells.kinds[text] == FIGURE}
    bare = {text: plain for text, plain in bare.items() if re.fullmatch(r"\d{1,5}(\.\d+)?", plain, re.ASCII)}
    if part == "時":
        bare |= {
            text: found[1] for text in distinct if (found := re.fullmatch(r"(\d\d?)コマ目?", normalise(text)))
        }
    highest = max(map(float, bare.values()), default=0)
    spelled = {}
    for text, plain in bare.items():
        number = float(plain)
        if 30_000 < number < 70_000:
            days, minute = divmod(round(number * DAY), DAY)
            spelled[text] = f"{zero + timedelta(days)} {_clock(minute) if minute else ''}".strip()
        elif re.fullmatch(r"20\d\d\.\d\d?", plain):
            spelled[text] = plain.replace(".", "/")
        elif part == "時" and highest <= 1 and len(bare) > 2:
            spelled[text] = _clock(round(number * DAY))
        elif part == "時" and highest > 48:
            spelled[text] = f"{int(number) // 100}:{int(number) % 100:02}"
        elif part == "時" and (highest > 24 or re.search("コマ|コード|slot", heading)):
            start = (int(number) - ("0" not in bare)) * 30
            spelled[text] = f"{_clock(start)}~{_clock(start + 30)}"
        elif part in ("年", "月", "日", "時"):
            spelled[text] = plain + part
    if part == "時":
        spelled |= {
            text: f"{text}時" for text in distinct if re.fullmatch(r"\d\d?[-~〜]\d\d?", normalise(text))
        }
    if MONTH_HEADING.search(heading):
        short = (text for text in distinct if re.fullmatch(r"[23]\d/\d\d?", text))
        spelled |= {text: f"20{text}" for text in short}
    return [spelled.get(text, text) for text in texts] if spelled else texts


def _clock(minute: int) -> str:
    return f"{minute // 60}:{minute % 60:02}"


def put_in_order(texts: list[str]) -> list[str] | None:
    """Rewrites 1/2/2026 year first, in the one order that makes a run of days or months of the column."""
    found = {text: match for text in set(texts) if (match := UNORDERED.match(text.strip()))}
    readings: dict[tuple[Stamp, ...], bool] = {}
    for order in ("ymd", "mdy", "dmy"):
        stamps = tuple(stamp for match in found.values() if (stamp := in_order(match, order)))
        if len(stamps) == len(found):
            gaps = [(b - a).days for a, b in pairwise(sorted({stamp.date() for stamp in stamps}))]
            readings[stamps] = not gaps or median(gaps) == 1 or 27 <= median(gaps) <= 33
            if order == "ymd" and readings[stamps]:  # The Japanese order needs no further proof.
                break
    likely = [stamps for stamps, regular in readings.items() if regular] or list(readings)
    if len(likely) != 1:
        return None
    dates = {
        text: f"{stamp.date()}{match.string[match.end() :]}"
        for (text, match), stamp in zip(found.items(), likely[0], strict=True)
    }
    return [dates.get(text, text) for text in texts]
