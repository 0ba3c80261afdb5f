"""Reads a price list as retailers print it: text → lines → prices with their meaning → rate tables."""

from decimal import Decimal

from plans.models import Area
from plans.sheets.pricelist.layout import Layout
from plans.sheets.pricelist.lines import read_lines
from plans.sheets.pricelist.tables import NoArea, PriceList, Reading, Table, assemble

__all__ = ["NoArea", "PriceList", "Reading", "Table", "read"]


def read(text: str, area: Area | None = None, tax: Decimal | None = None) -> Reading:
    """`area` serves where the text names none. `tax` (1 + the rate) is added to prices printed without."""
    layout = Layout(tax)
    for line in read_lines(text):
        layout.take(line)
    return assemble(layout, {each.supply_point_prefix: each for each in Area.objects.all()}, area)
