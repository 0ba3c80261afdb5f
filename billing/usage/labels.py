"""Sorts out tables that list 買電 and 売電, or 昼, 夜 and 合計, row by row."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.axis import Axis
from billing.usage.blocks import Block
from billing.usage.cells import FIGURE, WORDS
from billing.usage.errors import NoDates, not_electricity
from billing.usage.timeline import Entry
from billing.usage.words import Role

_MOST_LABELS = 30
_REMARKS = re.compile(r"備考|メモ|コメント|note|memo|remark|comment")


class RowLabels:
    def __init__(self, block: Block, axis: Axis) -> None:
        self.stamps = axis.stamps
        self.roles = [Role.UNKNOWN] * len(block)
        self.texts = [""] * len(block)
        several_figures = len(set(block.columns_with(FIGURE)) - axis.columns) > 1
        for at in set(block.columns_with(WORDS)) - axis.columns:
            texts = list(block.texts(at))
            if len(distinct := set(texts)) > _MOST_LABELS or _REMARKS.search(block.headings[at].key):
                continue
            # In "300, kWh, 9000, 円" the 円 describes its neighbour, not the row.
            if several_figures and len(distinct - {""}) == 1 and words.is_unit(words.key(max(distinct))):
                continue
            roles = {text: words.label_role(words.key(text)) for text in distinct}
            if set(roles.values()) != {Role.UNKNOWN}:
                for row, text in enumerate(texts):
                    if roles[text] is not Role.UNKNOWN and self.roles[row] not in words.NEVER_USAGE:
                        self.roles[row], self.texts[row] = roles[text], text

    def usage_rows(self) -> list[int]:
        """The dated rows, less those of other things, and less either the totals or their parts."""
        dated = [row for row, stamp in enumerate(self.stamps) if stamp]
        if dated and not any(self.texts):
            return dated
        found = {self.roles[row] for row in dated}
        unwanted = set(words.NEVER_USAGE)
        if found & {Role.UNKNOWN, Role.USAGE}:
            unwanted.add(Role.TOTAL)
        elif Role.TOTAL in found:
            totals = sum(self.roles[row] is Role.TOTAL for row in dated)
            unwanted.add(Role.SPLIT if totals >= len({self.stamps[row] for row in dated}) else Role.TOTAL)
        if Role.USAGE in found:
            unwanted.add(Role.SPLIT)
        rows = [row for row in dated if self.roles[row] not in unwanted]
        if not rows:
            raise not_electricity(found) if found else NoDates()
        return rows

    def add_bands(self, entries: list[Entry], rows: list[int], notes: list[str]) -> list[Entry]:
        """Adds up rows that share a date and name different time bands."""
        if any(self.roles[row] is not Role.SPLIT for row in rows):
            return entries
        bands: dict[Entry, dict[str, Decimal | None]] = {}
        for entry, row in zip(entries, rows, strict=True):
            parts = bands.setdefault(entry._replace(kwh=None), {})
            if parts.setdefault(self.texts[row], entry.kwh) != entry.kwh:
                return entries  # The tally names the conflict.
        if any(len(parts) > 1 for parts in bands.values()):
            notes.append(_("There is no total, so the time bands were added together."))
        return [
            entry
            if None in parts.values()
            else entry._replace(kwh=sum(filter(None, parts.values()), Decimal(0)))
            for entry, parts in bands.items()
        ]
