"""The supply point number as it is being typed, and the area that it gives."""

from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.catalogue import current_catalogue
from billing.desk.forms import SUPPLY_POINT_DIGITS
from billing.desk.numbers import digits
from billing.query.page_form import PageForm, page_form
from billing.wording import labels


class SupplyPoint:
    def __init__(self, data: QueryDict) -> None:
        self.data, self.digits = data, digits(data.get("supply_point", ""))
        areas = current_catalogue().areas.values()
        self._areas_by_prefix = {area.supply_point_prefix: area for area in areas if area.supply_point_prefix}
        self.area = self._areas_by_prefix.get(self.digits[:2])
        self.form = self._query_form()

    @property
    def last_prefix(self) -> str:
        return self.digits[:2] if self.area else self.data.get("last_prefix", "")

    def _query_form(self) -> PageForm:
        """A supply point number gives the area, but never overrules one that was chosen another way."""
        form, area = page_form(self.data), self.area
        last = self._areas_by_prefix.get(self.data.get("last_prefix", ""))
        if area is None or form.area_found is area or form.area_found not in (None, last):
            return form
        if form.place and area.slug not in form.place.areas:
            return form
        data = self.data.copy()
        data["area"] = area.slug
        return page_form(data)

    @property
    def echo(self) -> str:
        if not (area := self.area):
            return ""
        figures = {"area": labels.name(area), "count": len(self.digits), "all": SUPPLY_POINT_DIGITS}
        return _("%(area)s area, %(count)s of %(all)s digits") % figures

    @property
    def warning(self) -> str:
        if len(self.digits) >= 2 and not self.area:
            return _("No area's numbers start with these two digits.")
        if self.area and self.area is not self.form.area_found:
            return _("This number belongs to another area than the one chosen.")
        return ""
