"""What the notes around a table say of its kWh: where each stage ends, and which areas differ."""

import re
from dataclasses import dataclass, field, replace

from plans.sheets.pricelist import words
from plans.sheets.pricelist.items import Charge, Item, items_in

_BRACKETS = re.compile(r"\([^()]*\)")
_AMOUNT = re.compile(r"(\d[\d,]{0,6}) ?(?:kwh|~)")


@dataclass(frozen=True)
class Note:
    line: int
    section: int
    # What holds in every area.
    items: list[Item]
    # The kWh figures given for single areas, by area code.
    local: dict[str, list[int]] = field(default_factory=dict)
    is_about_minimum: bool = False


def without_exceptions(label: str) -> str:
    """`300kWhまで(北海道は280kWh)` without its brackets."""
    return _BRACKETS.sub(lambda found: "" if _local_figures(found[0]) else found[0], label)


def read_note(text: str, line: int, section: int, *, is_label: bool = False) -> Note:
    general = without_exceptions(text)
    local: dict[str, list[int]] = {}
    for bracket in _BRACKETS.findall(text):
        local |= _local_figures(bracket)
    if not is_label and (figures := _local_figures(general)) and (area := words.AREA_GROUP.search(general)):
        local, general = local | figures, general[: area.start()]
    items = [
        item
        for item in items_in(general)
        if item.has_range and (item.stage or item.charge == Charge.MINIMUM) and not is_label
    ]
    return Note(line, section, items, local, "最低料金" in text)


def read_row_of_kwh(text: str, line: int, section: int, across: list[tuple[str, ...]]) -> Note | None:
    """`最低料金適用電力量 15kWh 15kWh 11kWh`, under the names of three areas."""
    amounts = [words.whole_numbers(digits)[0] for digits in _AMOUNT.findall(text)]
    if not (len(amounts) == len(across) > 1 and max(amounts) < 2 * min(amounts)):
        return None
    local = {code: [kwh] for codes, kwh in zip(across, amounts, strict=True) for code in codes}
    return replace(read_note(text, line, section), local=local)


def _local_figures(text: str) -> dict[str, list[int]]:
    figures: dict[str, list[int]] = {}
    for codes, said in zip(words.areas_in(text), words.AREA_GROUP.split(text)[1:], strict=True):
        amounts = [kwh for digits in _AMOUNT.findall(said) if (kwh := words.whole_numbers(digits)[0]) > 1]
        if amounts:
            figures |= dict.fromkeys(codes, amounts)
    return figures


def nearest_first(notes: list[Note], section: int, line: int) -> list[Note]:
    """A table's notes are those below it, or else those above it, under the same plan's title."""
    own = (note for note in notes if note.section == section)
    return sorted(own, key=lambda note: (note.line < line, abs(note.line - line)))
