"""Panasonic's AiSEG2, whose exports state no unit: its history is in Wh, and its costs in 0.001 yen."""

from decimal import Decimal

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.blocks import Block
from billing.usage.cells import WATT_HOUR
from billing.usage.errors import SomethingElse
from billing.usage.units import FigureReader, Scale

_BOUGHT = "主幹買電"
_ONLY_IN_HISTORY = "お湯使用量"
_AT_THE_END = ("水使用量", "燃料電池ガス使用量", "補助熱源ガス使用量")
_NEARLY_ALL_COLUMNS = 60
_MOST_KWH_A_DAY, _MOST_KWH_A_MONTH = 150, 5000


def bought_column(block: Block) -> int | None:
    """Where the power bought from the grid is, or None for a table from elsewhere."""
    keys = [heading.key for heading in block.headings]
    column = next((at for at, key in enumerate(keys) if key.startswith(_BOUGHT)), None)
    if column is None or words.heading_role(keys[column]) is not words.Role.BOUGHT:
        return None
    is_whole_export = len(keys) >= _NEARLY_ALL_COLUMNS or any(name in keys for name in _AT_THE_END)
    if is_whole_export and not _is_history(block) and not words.scale_to_kwh(keys[column]):
        raise SomethingElse(
            _(
                "This is AiSEG2's file of costs in yen, not of usage. "
                "Choose its history file, which has a column お湯使用量."
            )
        )
    return column


def scale(figures: FigureReader, column: int, *, is_monthly: bool) -> Scale:
    """Wh is only a guess where columns were deleted or figures have decimals: someone edited the file."""
    if _is_history(figures.block) and figures.is_whole(column):
        return Scale(WATT_HOUR)
    most_kwh = _MOST_KWH_A_MONTH if is_monthly else _MOST_KWH_A_DAY
    is_wh = any(figure and figure > most_kwh for figure in figures.each(column))
    return Scale(WATT_HOUR if is_wh else Decimal(1), is_known=False)


def _is_history(block: Block) -> bool:
    return any(heading.key.startswith(_ONLY_IN_HISTORY) for heading in block.headings)
