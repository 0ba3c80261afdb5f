"""Names the columns that a customer can choose from, without repeating anything personal."""

import re
from collections import Counter
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.choice import Column

_PERSONAL = re.compile(r"\d{4}|\d-\d|様|さま|さん|住所|[市区町村]")
_MOST_OFFERED = 100
_LONGEST_EXAMPLE = 1_000_000  # A longer number may be the customer's.


def name_of(heading: str, place: int) -> str:
    return _shown(heading) or _("column %(number)s") % {"number": place + 1}


def offer(headings: dict[int, str], examples: dict[int, Decimal | None]) -> list[Column]:
    """A column goes by its heading where it can, since that holds across files of several layouts."""
    uses = Counter(map(words.key, headings.values()))
    offered = []
    for place, heading in list(headings.items())[:_MOST_OFFERED]:
        shown, label = _shown(heading), name_of(heading, place)
        if (example := examples.get(place)) is not None and abs(example) < _LONGEST_EXAMPLE:
            label = _("%(name)s (such as %(figure)s)") % {
                "name": label,
                "figure": f"{round(example, 3).normalize():f}",
            }
        is_own_name = shown and uses[words.key(heading)] == 1 and not shown.isdecimal()
        offered.append(Column(shown if is_own_name else str(place + 1), label))
    return offered


def _shown(heading: str) -> str:
    text = " ".join(heading.split())
    longest = 80 if re.fullmatch(r"[\w.]+", text, re.ASCII) else 30
    return text if len(text) <= longest and not _PERSONAL.search(words.key(text)) else ""
