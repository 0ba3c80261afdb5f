"""Finds the area, retailer or plan that a cell names, by identifier or by name."""

from collections import defaultdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from plans.models import Area, Plan, Retailer
from plans.models.base import AnyField
from plans.parsing import normalise, search_key
from plans.sheets.cells import BLANKS, blank, items, quoted

_EVERYWHERE = ("all", "全えりあ", "全国")
# The grid's own names, by the national area code. JEPX uses them whatever an admin calls the area.
_GRID_NAMES = {
    f"{code:02}": name
    for code, name in enumerate(
        ("北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州", "沖縄"), 1
    )
}


class _Index:
    def __init__(self, model: Any) -> None:
        self.by_slug = {row.slug: row for row in model.objects.all()}
        self._by_own_name: dict[str, set[Any]] = defaultdict(set)
        self._by_other_name: dict[str, set[Any]] = defaultdict(set)
        for row in self.by_slug.values():
            self._by_own_name[search_key(row.name)].add(row)
            for name in _other_names(row):
                self._by_other_name[search_key(name)].add(row)

    def find(self, text: str) -> set[Any]:
        if row := self.by_slug.get(normalise(text).removeprefix("'")):
            return {row}
        key = search_key(text)
        return (self._by_own_name[key] or self._by_other_name[key]) if key else set()


def _other_names(row: Any) -> list[str]:
    if isinstance(row, Area):
        names = {row.name, _GRID_NAMES.get(row.supply_point_prefix, row.name)}
        endings = ("", "エリア", "電力", "電力エリア", "電力管内")
        return [row.slug, row.name_en, *(name + ending for name in names for ending in endings)]
    return [row.slug, row.short_name] if isinstance(row, Retailer) else [row.slug]


class Names:
    """Knows the rows that are stored when it is first asked about their kind."""

    def __init__(self) -> None:
        self._indexes: dict[Any, _Index] = {}

    def read(self, field: AnyField, text: str) -> Any:
        """A row, or a list of them for a field that holds several."""
        model: Any = field.related_model
        if model not in self._indexes:
            self._indexes[model] = _Index(model)
        is_everywhere = search_key(text) in _EVERYWHERE
        if not field.many_to_many:
            is_blank = normalise(text) in BLANKS or (field.null and is_everywhere)
            return blank(field) if is_blank else self._one(model, text)
        if is_everywhere:
            return list(self._indexes[model].by_slug.values())
        rows = {self._one(model, item) for item in items(text) if item not in BLANKS}
        return sorted(rows, key=lambda row: row.pk) or list(blank(field))

    def _one(self, model: Any, text: str) -> Any:
        index = self._indexes[model]
        rows = index.find(text)
        if len(rows) == 1:
            return next(iter(rows))
        if rows:
            message = _("“%(text)s” could be any of %(choices)s. Write the identifier.")
        elif model is Plan:
            message = _("No plan is called “%(text)s”. Check the identifier, or add the plan first.")
        else:
            message, rows = (
                _("“%(text)s” is not one of the choices: %(choices)s."),
                set(index.by_slug.values()),
            )
        choices = ", ".join(f"{row.slug} ({row})" for row in sorted(rows, key=lambda row: row.pk))
        raise ValidationError(message % (quoted(text) | {"choices": choices}))
