"""The sheets that the catalogue reads and writes. Their headers are a published format."""

from dataclasses import dataclass
from functools import cached_property

from django.utils import translation
from django_stubs_ext import StrOrPromise

from plans import models
from plans.models.base import AnyField
from plans.parsing import search_key

_FIELD_OF_COLUMN = {(models.Plan, "plan"): "slug", (models.Place, "areas"): "area"}
_PROVENANCE = ("status", "as_of", "source")


@dataclass(frozen=True)
class Layout:
    name: str
    model: type[models.CatalogueModel]
    header: str

    @property
    def title(self) -> StrOrPromise:
        return self.model._meta.verbose_name or self.name

    @cached_property
    def columns(self) -> list[str]:
        return self.header.split(",")

    def field(self, column: str) -> AnyField:
        return self.model.field(_FIELD_OF_COLUMN.get((self.model, column), column))

    @cached_property
    def required(self) -> list[str]:
        """The columns by which a header is recognised."""
        fields = {column: self.field(column) for column in self.columns}
        return [
            column
            for column, field in fields.items()
            if field.name in self.model.key_fields() or not (field.blank or field.has_default())
        ]

    @cached_property
    def headings(self) -> dict[str, str]:
        """The column that each heading stands for: its own name, or its label in either language."""
        extra = _PROVENANCE if issubclass(self.model, models.Sourced) else ()
        columns = [*self.columns, *extra]
        found: dict[str, str] = {}
        for language in ("en", "ja"):
            with translation.override(language):
                found |= {search_key(str(self.field(column).verbose_name)): column for column in columns}
        return found | {search_key(column): column for column in columns}


# In the order of import: a sheet may name rows that an earlier one adds.
LAYOUTS = {
    layout.name: layout
    for layout in (
        Layout("plans", models.Plan, "plan,retailer,name,supply,audience"),
        Layout(
            "rates",
            models.RateTable,
            "plan,area,contract,from_bill,label,"
            "basic_10a,basic_15a,basic_20a,basic_30a,basic_40a,basic_50a,basic_60a,"
            "basic_per_unit,basic_per_contract,minimum_charge,minimum_kwh,"
            "tier1_to,tier1,tier2_to,tier2,tier3,summer,status,as_of,source",
        ),
        Layout("parameters", models.Parameter, "retailer,area,name,from_bill,value,status,as_of,source"),
        Layout("jepx", models.JepxPrice, "month,area,yen_per_kwh,status,source"),
        Layout("fuel-prices", models.FuelPrice, "bill_month,crude,lng,coal,status,source"),
        Layout(
            "fuel-formulas",
            models.FuelFormula,
            "scheme,area,part,crude_weight,lng_weight,coal_weight,"
            "base_price,cap_price,base_unit,block_unit,status,source",
        ),
        Layout("levy", models.Levy, "from_bill,levy_per_kwh,status,source"),
        Layout("subsidy", models.Subsidy, "bill_month,subsidy_per_kwh,status,source"),
        Layout("places", models.Place, "prefecture,municipality,areas"),
        Layout("seasons", models.SeasonIndex, "area,month,index,status"),
    )
}
