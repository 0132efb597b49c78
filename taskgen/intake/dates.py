"""Dates in text: numbers that a spreadsheet took for dates, and the timestamps of web forms."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

_MONTHS = (
    "jan(?:uary)?|янв(?:ар[ья])?",
    "feb(?:ruary)?|февр?(?:ал[ья])?",
    "mar(?:ch)?|мар(?:та?)?",
    "apr(?:il)?|апр(?:ел[ья])?",
    "may|ма[йя]",
    "june?|июн[ья]?",
    "july?|июл[ья]?",
    "aug(?:ust)?|авг(?:уста?)?",
    "sep(?:t|tember)?|сент?(?:ябр[ья])?",
    "oct(?:ober)?|окт(?:ябр[ья])?",
    "nov(?:ember)?|нояб?(?:р[ья])?|ноя",
    "dec(?:ember)?|дек(?:абр[ья])?",
)
_MONTH = f"(?:{'|'.join(_MONTHS)})"
_NUMERIC = r"(\d{4}|\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d?)"
_DATE = re.compile(
    r"(?!\d\d?\D\d\d?\D\d$)"  # 1.2.3 has no year
    rf"(?:{_NUMERIC}|\d\d?[-./ ]{_MONTH}\.?(?:[-./ ]\d{{2,4}})?|{_MONTH}\.?[-./ ]\d{{1,4}}(?:, \d{{4}})?)"
    r"(?: ?г\.?)?(?:,?[ T]\d\d?:\d\d.{0,20})?",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m|[дп]п)? ?(?:(?:gmt|utc)?([-+]\d\d?):?(\d\d)?)?",
    re.IGNORECASE,
)


def looks_like_date(text: str) -> bool:
    """True for `01.май`, `1-May`, `May-25`, `01.05.2026` and the like, which no number is spelled as."""
    return len(text) < 50 and _DATE.fullmatch(text) is not None


def _day(text: str, month_first: bool) -> tuple[int, int, int] | None:
    if match := re.search(rf"(?<!\d){_NUMERIC}(?!\d)", text):
        a, b, c = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            return a, b, c
        year = c if c > 99 else 2000 + c
        return (year, a, b) if month_first and match[2] != "." else (year, b, a)
    numbers = re.findall(r"\d+", text)
    for month, pattern in enumerate(_MONTHS, 1):
        if len(numbers) == 2 and re.search(rf"\b(?:{pattern})\b", text, re.IGNORECASE):
            day, year = sorted(map(int, numbers)) if len(numbers[0]) == 4 else map(int, numbers)
            return year if year > 99 else 2000 + year, month, day
    return None


def _moment(text: str, month_first: bool) -> tuple[datetime, timedelta] | None:
    """The local time and its offset from UTC."""
    if len(text) > 80:
        return None
    if re.fullmatch(r"1\d{9}|2[01]\d{8}", text):
        return datetime(1970, 1, 1) + timedelta(seconds=int(text)), timedelta()
    if re.fullmatch(r"[45]\d{4}(?:[.,]\d+)?", text):  # a spreadsheet's day number
        return datetime(1899, 12, 30) + timedelta(days=float(text.replace(",", "."))), timedelta()
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] + " " + text[clock.end() :] if clock else text, month_first)
    if day is None:
        return None
    hour, minute, second, half, zone, zone_minutes = clock.groups("") if clock else ("",) * 6
    hours = int(hour or 0)
    if half:
        hours = hours % 12 + (12 if half.lower() in ("pm", "пп") else 0)
    offset = timedelta(hours=int(zone or 0), minutes=int(zone[:1] + (zone_minutes or "0")))
    try:
        return datetime(*day, hours, int(minute or 0), int(second or 0)), offset
    except (ValueError, OverflowError):
        return None


def read_times(texts: Sequence[str]) -> list[datetime | None]:
    """Read a column of timestamps, with None for each that cannot be told.

    Whether 01/02/2026 has the day or the month first is settled by the whole column. Where both readings
    fit and put the rows in different orders, the dates that depend on the reading are None.
    """
    readings = []
    for month_first in (False, True):
        moments = [_moment(text, month_first) for text in texts]
        mixed = len({moment[1] for moment in moments if moment}) > 1
        readings.append([m and (m[0] - m[1] if mixed and 1 < m[0].year < 9999 else m[0]) for m in moments])
    a, b = sorted(readings, key=lambda reading: reading.count(None))
    if a.count(None) < b.count(None) or _order(a) == _order(b):
        return a
    return [x if x == y else None for x, y in zip(a, b, strict=True)]


def _order(times: list[datetime | None]) -> list[int]:
    return sorted(range(len(times)), key=lambda index: times[index] or datetime.min)
