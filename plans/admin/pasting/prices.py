"""The prices step, as its own page and the guided path share it: paste, read, mend, store."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from plans.admin.forms import TypedField
from plans.admin.pasting.grid import MOST_TABLES, Block, Column, Grid
from plans.changes.recording import digest
from plans.models import Area, Plan, RateTable, TaxRate
from plans.models.base import CONTRACT_NAMES, STATUS_NAMES
from plans.models.prices import TIER_ENDS, TIER_PRICES
from plans.models.validation import BASIC_FIELDS
from plans.models.versions import in_force, this_month
from plans.sheets import pricelist
from plans.sheets.importing import Entry
from plans.sheets.report import Where

READ, MORE_TIERS, ADD_TABLE = "_read", "_more_tiers", "_add_table"
MOST_CHARACTERS = 60_000
_NO_FIGURES = dict.fromkeys(
    [*TIER_PRICES, *TIER_ENDS, *(name for names in BASIC_FIELDS.values() for name in names)]
)


class PlainForm(forms.Form):
    """Says what is missing itself: the browser's own check would block going back."""

    use_required_attribute = False


class PasteForm(PlainForm):
    text = forms.CharField(
        label=gettext_lazy("The price list, with its headings and the notes below it"),
        strip=False,
        required=False,
        widget=forms.Textarea({"rows": 9, "wrap": "off", "spellcheck": "false"}),
    )
    area = forms.ModelChoiceField(
        Area.objects.all(),
        label=gettext_lazy("Area, if the list names none"),
        to_field_name="slug",
        required=False,
    )
    add_tax = forms.BooleanField(label=gettext_lazy("Add tax to prices printed without it"), required=False)

    def clean_text(self) -> str:
        if len(text := str(self.cleaned_data["text"])) > MOST_CHARACTERS:
            raise forms.ValidationError(_("This is too long. Paste only the price tables and their notes."))
        return text


class SourceForm(PlainForm):
    from_bill = TypedField(RateTable.field("from_bill"), label=gettext_lazy("In force from the bill of"))
    source = forms.CharField(
        label=gettext_lazy("Source of the prices"),
        max_length=300,
        help_text=RateTable.field("source").help_text,
    )
    as_of = TypedField(
        RateTable.field("as_of"), widget=forms.TextInput({"class": "month", "placeholder": "YYYY-MM-DD"})
    )
    status = forms.ChoiceField(label=RateTable.field("status").verbose_name, choices=STATUS_NAMES)


@dataclass(frozen=True)
class Part:
    number: int
    title: str
    blocks: list[Block]


class Prices:
    def __init__(self, data: QueryDict, only_area: Area | None = None) -> None:
        self.paste = PasteForm(data)
        self.grid = Grid.as_posted(data)
        self.remarks, self.left_out = data.getlist("remark"), data.getlist("left_out")
        # Of the text that the grid was read from.
        self.read_from = data.get("read_from", "")
        self._data, self._only_area = data, only_area
        self.was_read = False

    def act(self) -> bool:
        """Does what a button within the step asks. Text that was pasted is never passed over unread."""
        data = self._data
        if not self.paste.is_valid():
            return True
        words = self.paste.cleaned_data["text"].split()
        asked = digest([words, data.get("area", ""), "add_tax" in data])
        if (words and asked != self.read_from) or (READ in data and not (words and self.grid.columns)):
            self._read(asked)
        elif MORE_TIERS in data:
            self.grid.spare_tiers = 2
        elif ADD_TABLE in data:
            slug, _dot, contract = data.get("new_table", "").partition(".")
            if (area := Area.objects.filter(slug=slug).first()) and contract in area.contracts:
                part = data.get("new_part", "")
                self.grid.add(area, contract, int(part) if part.isdecimal() and len(part) < 4 else 0)
        else:
            return READ in data
        return True

    def _read(self, asked: str) -> None:
        given = self.paste.cleaned_data
        try:
            reading = pricelist.read(
                given["text"], given["area"] or self._only_area, _tax() if given["add_tax"] else None
            )
        except pricelist.NoArea:
            self.paste.add_error("area", _("The list does not say which area its prices are for. Choose it."))
            return
        tables = [table for price_list in reading.lists for table in price_list.tables]
        if not tables:
            message = _(
                "No basic or energy charge was found. Paste the table with its headings "
                "(基本料金, 電力量料金), or add a table by hand below."
            )
            self.paste.add_error("text", [message, *reading.left_out[:3]])
        elif len(tables) > MOST_TABLES:
            message = _("This holds more than %(most)s tables. Paste a few plans at a time.")
            self.paste.add_error("text", message % {"most": MOST_TABLES})
        else:
            self.grid, self.read_from, self.was_read = Grid.as_read(reading.lists), asked, True
            self.remarks = list(dict.fromkeys(remark for table in tables for remark in table.remarks))
            self.left_out = reading.left_out[:50]

    @property
    def parts(self) -> list[Part]:
        return [
            Part(number, title or _("Price list %(n)s") % {"n": number + 1}, self.grid.blocks(number))
            for number, title in enumerate(self.grid.titles)
        ]

    @property
    def table_choices(self) -> list[tuple[str, str]]:
        return [
            (f"{area.slug}.{kind}", f"{area} {CONTRACT_NAMES[kind]}")
            for area in Area.objects.all()
            for kind in area.contracts
        ]


def _tax() -> Decimal | None:
    rates = in_force(TaxRate.objects.all(), this_month())
    return 1 + rates[0].percent / 100 if rates else None


def entries(plan: Plan, columns: Iterable[Column], provenance: dict[str, Any]) -> list[Entry]:
    """Of checked columns. A new version keeps the name on the bill of the one before it."""
    earlier = in_force(plan.rate_tables.all(), provenance["from_bill"])
    labels = {(table.area_id, table.contract): table.label for table in earlier}
    return [
        Entry(
            Where(f"{plan} {each.area} {CONTRACT_NAMES[each.contract]}"),
            _NO_FIGURES
            | each.values
            | {name: provenance[name] for name in SourceForm.base_fields}
            | {"plan": plan, "area": each.area, "contract": each.contract}
            | {"label": labels.get((each.area.pk, each.contract), "")},
        )
        for each in columns
    ]
