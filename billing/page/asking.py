"""The question around the answer: the conditions in one line, the length of stay, and what must be mended."""

from collections.abc import Iterator
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from billing.query.page_form import CONTRACT_NAMES, PageForm
from billing.wording import labels

YEARS = (1, 2, 3, 5)
_OFFER_NAMES = ("offer_plan", "offer_basic", "offer_energy", "offer_adjustment")
_OWN_PRICE_NAMES = ("current_basic", "current_energy", "current_adjustment", "current_exit_fee")


class StayChoice(NamedTuple):
    months: int
    label: str
    query: str
    is_chosen: bool


class Problem(NamedTuple):
    label: str
    text: str
    # Where it can be mended.
    address: str


class Asking:
    def __init__(self, form: PageForm) -> None:
        self.form = form

    @property
    def line(self) -> list[str]:
        """All that the answer rests on but the length of stay, which has a control in view."""
        form, query = self.form, self.form.query
        return [
            _("%s area") % labels.name(form.catalogue.areas[query.area]),
            labels.contract(query),
            form.usage_line,
            str(labels.CUSTOMERS[query.customer]),
            *[_("with the long-term discount")] * query.long_term,
            _("from %s") % labels.month(query.start),
            *self._options(),
        ]

    def _options(self) -> Iterator[str]:
        form = self.form
        for name in ("scenario", "add_ons", "payment", "reading_day"):
            if (value := form.cleaned_data[name]) != form.fields[name].initial:
                yield labels.headed(form.fields[name].label, (form.choices(name) or {}).get(value, value))
        yield from (str(form.fields[name].label) for name in ("paper", "waived") if form.cleaned_data[name])

    @property
    def stay_choices(self) -> list[StayChoice]:
        chosen, usual = self.form.cleaned_data.get("months"), self.form.fields["months"].initial
        return [
            StayChoice(
                months,
                labels.duration(months),
                self.form.with_(months=None if months == usual else str(months)),
                months == chosen,
            )
            for months in (12 * years for years in YEARS)
        ]

    @property
    def journey_url(self) -> str:
        return f"{reverse('current_contract')}?{self.form.query_string}"

    @property
    def names_contract(self) -> bool:
        return any(name in self.form.canonical for name in CONTRACT_NAMES)

    @property
    def without_contract(self) -> str:
        """Usage that came from paid bills stays."""
        form, changes = self.form, dict.fromkeys((*CONTRACT_NAMES, *_OWN_PRICE_NAMES))
        if form.is_valid() and form.canonical.keys().isdisjoint(("kwh", "yen")):
            months = enumerate(form.usage.kwh, 1)
            changes["kwh"] = ",".join(
                "" if month in form.usage.estimated else str(kwh) for month, kwh in months
            )
        return form.with_(**changes)

    @property
    def own_prices_query(self) -> str:
        return self.form.with_(edit="prices")

    @property
    def problems(self) -> list[Problem]:
        return [Problem(label, text, self._where_to_mend(name)) for name, label, text in self.form.problems]

    def _where_to_mend(self, name: str) -> str:
        if name in CONTRACT_NAMES:
            return self.journey_url
        return f"?{self.form.with_(**{name: None})}" if name in ("plan", "detail") else f"#id_{name}"

    def hidden(self, *left_out: str) -> list[tuple[str, str]]:
        """The whole query, for a form that changes a part of it."""
        pairs = self.form.canonical.lists()
        return [(name, value) for name, values in pairs if name not in left_out for value in values]

    @property
    def hidden_but_offer(self) -> list[tuple[str, str]]:
        return self.hidden(*_OFFER_NAMES)

    @property
    def hidden_but_months(self) -> list[tuple[str, str]]:
        return self.hidden("months")
