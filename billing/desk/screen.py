"""The live desk's state, rebuilt from its form on every request. The server keeps nothing until a save."""

from datetime import datetime
from functools import cached_property
from uuid import UUID, uuid4, uuid5

from django.contrib.auth.models import User
from django.core import signing
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.catalogue import current_catalogue
from billing.desk import checklist, cooling_off, snapshot
from billing.desk.access import staff_name
from billing.desk.checklist import Mark
from billing.desk.forms import SUPPLY_POINT_DIGITS, CallForm
from billing.desk.models import Operator, Outcome, Quote
from billing.desk.numbers import digits
from billing.desk.offer import Offer
from billing.desk.script.call import opening
from billing.engine import PlanResult
from billing.engine.catalogue import Area
from billing.engine.codes import Customer
from billing.engine.months import month_of
from billing.engine.query import CURRENT
from billing.query.page_form import PageForm, page_form
from billing.results.listing import FILTERS, Results
from billing.results.rows import Row
from billing.wording import labels, notices
from plans.parsing import search_key


class Screen:
    def __init__(self, data: QueryDict, user: User) -> None:
        self.data, self.user = data, user
        self.operator = Operator.current()
        self.details = CallForm(data)
        self.seen = data.get("seen", "")
        self.form = self._query_form()
        self.results = Results(self.form) if self.form.is_valid() else None

    # The area

    @cached_property
    def _areas_by_prefix(self) -> dict[str, Area]:
        areas = current_catalogue().areas.values()
        return {area.supply_point_prefix: area for area in areas if area.supply_point_prefix}

    @cached_property
    def _supply_point(self) -> str:
        return digits(self.data.get("supply_point", ""))

    @property
    def _supply_area(self) -> Area | None:
        return self._areas_by_prefix.get(self._supply_point[:2])

    @property
    def last_prefix(self) -> str:
        return self._supply_point[:2] if self._supply_area else self.data.get("last_prefix", "")

    def _query_form(self) -> PageForm:
        """A supply point number gives the area, but never overrules one that was chosen another way."""
        form, area = page_form(self.data), self._supply_area
        last = self._areas_by_prefix.get(self.data.get("last_prefix", ""))
        if area is None or form.area_found is area or form.area_found not in (None, last):
            return form
        if form.place and area.slug not in form.place.areas:
            return form
        data = self.data.copy()
        data["area"] = area.slug
        return page_form(data)

    @property
    def supply_point_echo(self) -> str:
        if not (area := self._supply_area):
            return ""
        figures = {"area": labels.name(area), "count": len(self._supply_point), "all": SUPPLY_POINT_DIGITS}
        return _("%(area)s area, %(count)s of %(all)s digits") % figures

    @property
    def supply_point_warning(self) -> str:
        if len(self._supply_point) >= 2 and not self._supply_area:
            return _("No area's numbers start with these two digits.")
        if self._supply_area and self._supply_area is not self.form.area_found:
            return _("This number belongs to another area than the one chosen.")
        return ""

    # The plan

    @cached_property
    def _asked(self) -> PlanResult | None:
        """The plan that staff chose. One that the desk suggested counts once its checklist is begun."""
        picks = self.results.picks if self.results else []
        pick = next((result for result in picks if result.plan.slug != CURRENT), None)
        if pick and pick.plan.slug == self.data.get("suggested"):
            is_begun = any(tick.startswith(f"{pick.plan.slug}:") for tick in self.ticks)
            return pick if is_begun else None
        return pick

    @cached_property
    def chosen(self) -> PlanResult | None:
        if not self.results:
            return None
        comparison = self.results.comparison
        listed = [each for row in self.results.rows for each in row.results if each.plan.slug != CURRENT]
        if self._asked in listed:
            return self._asked
        if not listed:  # A search that finds nothing, perhaps half typed, keeps the plan.
            return next((each for each in self.results.picks if each.plan.slug != CURRENT), None)
        offered = comparison.get(comparison.query.offer_plan or "")
        return min(listed, key=lambda each: (each is not offered, each is comparison.baseline))

    @property
    def lost_pick(self) -> str:
        """Why the plan that was asked for is not the one on screen."""
        if not self.results:
            return ""
        return next(notices.refusals(self.results.comparison, self.data.getlist("pick")), "")

    @property
    def starts_in_the_past(self) -> bool:
        return bool(self.results) and self.form.query.start < month_of(timezone.localdate())

    @property
    def suggested(self) -> str:
        if not self.chosen:
            return self.data.get("suggested", "")
        return "" if self.chosen is self._asked else self.chosen.plan.slug

    @property
    def unlisted_pick(self) -> str:
        """A choice that has no radio button just now must still outlast an edit."""
        if not (self.results and self.chosen):
            return self.data.get("pick", "")
        return "" if any(self.chosen in row.results for row in self.results.rows) else self.chosen.plan.slug

    @property
    def choices(self) -> list[tuple[Row, list[tuple[str, str]]]]:
        """Each row with its plans, in the catalogue's order so that arrow keys move through them steadily."""
        if not self.results:
            return []
        order = self.results.comparison.plans.index
        rows = sorted(self.results.rows, key=lambda row: min(map(order, row.results)))
        return [
            (row, [(each.plan.slug, labels.plan_title(each)) for each in sorted(row.results, key=order)])
            for row in rows
        ]

    @cached_property
    def row(self) -> Row | None:
        return self.results.row(self.chosen) if self.results and self.chosen else None

    @cached_property
    def brand(self) -> str:
        """The one that was searched for, or else the one that was picked."""
        if not self.chosen:
            return self.data.get("brand", "")
        brands, search = self.chosen.plan.retailer.brands, self.data.get("q", "")
        if search != self.data.get("last_q") and (
            sought := [brand for brand in brands if search_key(brand) in search_key(search)]
        ):
            return max(sought, key=len)
        return next((brand for brand in brands if brand == self.data.get("brand")), "")

    # What a save would keep

    @cached_property
    def snapshot(self) -> snapshot.Snapshot | None:
        if not (self.results and self.chosen):
            return None
        inputs = self.form.with_(
            **dict.fromkeys(FILTERS), pick=self.chosen.plan.slug, brand=self.brand or None
        )
        offer = Offer(self.results.outlook, self.chosen, self.brand, self.operator, staff_name(self.user))
        return snapshot.take(offer, self.form, inputs)

    @cached_property
    def shown(self) -> str:
        """Names what this screen was asked, and what it answered."""
        if not (self.snapshot and self.chosen):
            return ""
        asked = snapshot.digest([repr(self.form.query), self.chosen.plan.slug, self.brand])
        return f"{asked}.{snapshot.fingerprint(self.snapshot)}"

    @property
    def was_shown(self) -> str:
        return self.data.get("shown", "")

    @property
    def data_changed(self) -> bool:
        """The same question now has another answer."""
        same_inputs = self.shown.partition(".")[0] == self.was_shown.partition(".")[0]
        return same_inputs and self.shown != self.was_shown

    @cached_property
    def call(self) -> UUID:
        try:
            return UUID(self.data.get("call", ""))
        except ValueError:
            return uuid4()

    @property
    def own_call(self) -> UUID:
        """Tied to the user, so that nobody can reach another's quote by sending its key."""
        return uuid5(self.call, str(self.user.pk))

    @cached_property
    def saved(self) -> Quote | None:
        """This call's quote of what is on screen, or else its latest."""
        quotes = Quote.objects.filter(call=self.own_call).defer("snapshot")
        return quotes.filter(fingerprint=self.shown.partition(".")[2]).first() or quotes.first()

    @property
    def closed_quotes(self) -> QuerySet[Quote]:
        return Quote.objects.filter(call=self.own_call).exclude(outcome=Outcome.OPEN).defer("snapshot")

    @property
    def is_saved(self) -> bool:
        return bool(self.saved and self.shown.endswith(self.saved.fingerprint))

    # The script and its checklist

    @property
    def opening(self) -> str:
        return opening(self.operator.name, staff_name(self.user))

    @cached_property
    def ticks(self) -> dict[str, str]:
        """When each box was ticked. The times travel with the form, signed."""
        try:
            known = signing.loads(self.data.get("ticked_at", ""), salt=str(self.own_call))
        except signing.BadSignature:
            known = {}
        now = timezone.now().isoformat(timespec="seconds")
        return {tick: known.get(tick, now) for tick in self.data.getlist("tick")}

    @property
    def ticked_at(self) -> str:
        return signing.dumps(self.ticks, salt=str(self.own_call), compress=True)

    @cached_property
    def _boxes(self) -> dict[str, int]:
        if not self.snapshot:
            return {}
        return {
            checklist.box_value(self.snapshot, item): item
            for item in sorted(checklist.required(self.snapshot))
        }

    @property
    def checklist_key(self) -> str:
        return snapshot.digest(self._boxes)

    @cached_property
    def marks(self) -> dict[int, Mark]:
        return {
            item: Mark(staff_name(self.user), datetime.fromisoformat(self.ticks[tick]))
            for tick, item in self._boxes.items()
            if tick in self.ticks
        }

    @property
    def other_ticks(self) -> list[str]:
        """Made for other terms: they do not count, but they are there if staff go back to those."""
        return [tick for tick in self.ticks if tick not in self._boxes]

    @property
    def cooling_off(self) -> dict[str, object]:
        self.details.is_valid()
        customer = self.form.cleaned_data.get("customer", Customer.HOUSEHOLD)
        return cooling_off.dates(customer, self.details.cleaned_data.get("document_received"))
