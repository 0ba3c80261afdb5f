"""The sheets that the catalogue reads and writes. Their headers are a published format."""

from dataclasses import dataclass
from functools import cached_property

from django.utils import translation
from django_stubs_ext import StrOrPromise

from plans import models
from plans.models.base import AnyField
from plans.models.prices import MOST_TIERS
from plans.parsing import search_key

_FIELD_OF_COLUMN = {
    (models.Area, "area"): "slug",
    (models.Retailer, "retailer"): "slug",
    (models.Plan, "plan"): "slug",
    (models.Scenario, "scenario"): "slug",
    (models.Setting, "setting"): "name",
    (models.Place, "areas"): "area",
}
_SOURCED = "status,as_of,source"
_TERM = f"assumed,{_SOURCED},note,note_en"
_BASIC = (
    "basic_10a,basic_15a,basic_20a,basic_30a,basic_40a,basic_50a,basic_60a,"
    "basic_per_unit,basic_per_contract,minimum_charge,minimum_kwh"
)
_MORE_TIERS = ",".join(f"tier{number}_to,tier{number + 1}" for number in range(3, MOST_TIERS))
_FORMULA = "crude_weight,lng_weight,coal_weight,base_price,cap_price,base_unit,block_unit"


@dataclass(frozen=True)
class Layout:
    name: str
    model: type[models.CatalogueModel]
    header: str
    # The header that release 0.1.0 wrote. Programs may count on the places of its columns.
    released_header: str = ""
    # Columns that an export leaves out while no row needs them.
    seldom: str = ""
    # The columns by which a header is recognised, where they are not those that a new row needs.
    recognised_by: str = ""
    # Columns that a template fills in beforehand.
    begun: str = ""

    @property
    def title(self) -> StrOrPromise:
        return self.model._meta.verbose_name or self.name

    @cached_property
    def columns(self) -> list[str]:
        return self.header.split(",")

    @cached_property
    def released(self) -> list[str]:
        return _split(self.released_header)

    def field(self, column: str) -> AnyField:
        return self.model.field(_FIELD_OF_COLUMN.get((self.model, column), column))

    @cached_property
    def required(self) -> list[str]:
        """The columns that a header must have."""
        return _split(self.recognised_by) or [
            column for column in self.released or self.columns if self._is_required(self.field(column))
        ]

    def _is_required(self, field: AnyField) -> bool:
        if field.name == self.model.month_field_name():
            return not field.blank
        return field.name in self.model.key_fields() or needs_value(field)

    def is_untouched(self, row: dict[str, str]) -> bool:
        """Whether a row holds no more than a template put there."""
        return bool(self.begun) and {column for column, text in row.items() if text.strip()} <= {
            *_split(self.begun)
        }

    @cached_property
    def japanese(self) -> dict[str, str]:
        with translation.override("ja"):
            return {column: str(self.field(column).verbose_name) for column in self.columns}

    @cached_property
    def headings(self) -> dict[str, str]:
        """The column that each heading stands for: its own name, or its label in either language."""
        fields = {column: self.field(column) for column in self.columns}
        with translation.override("en"):
            found = {search_key(str(field.verbose_name)): column for column, field in fields.items()}
        found |= {search_key(label): column for column, label in self.japanese.items()}
        found |= {field.name: column for column, field in fields.items() if field.name == "slug"}
        return found | {search_key(column): column for column in self.columns}


def needs_value(field: AnyField) -> bool:
    return not (field.blank or field.has_default())


def _split(header: str) -> list[str]:
    return header.split(",") if header else []


# In the order of import: a sheet may name rows that an earlier one adds.
LAYOUTS = {
    layout.name: layout
    for layout in (
        Layout(
            "areas", models.Area, "area,name,name_en,household_contract,has_kva,supply_point_prefix,order"
        ),
        Layout(
            "retailers",
            models.Retailer,
            "retailer,name,short_name,other_names,areas,sold_by_operator,"
            "fuel_scheme,has_fuel_coefficient,market_method,market_exempt_areas,capacity_method,"
            "notice_days,notice_months,renewal_notice_days,termination_notice_months,late_interest_percent,"
            "registration_number,address,phone,hours,email,terms_url,order,as_of,source,note,note_en",
            recognised_by="retailer",
        ),
        Layout("brands", models.Brand, "retailer,name,reading"),
        Layout(
            "plans",
            models.Plan,
            "plan,retailer,name,supply,audience,fuel_scheme,condition,stand_in,"
            "condition_en,on_sale,baseline_for,other_names,order,note,note_en",
            released_header="plan,retailer,name,supply,audience",
            recognised_by="plan",
        ),
        Layout(
            "rates",
            models.RateTable,
            f"plan,area,contract,from_bill,label,{_BASIC},minimum_monthly,"
            f"tier1_to,tier1,tier2_to,tier2,tier3,{_MORE_TIERS},summer,{_SOURCED}",
            released_header=f"plan,area,contract,from_bill,label,{_BASIC},"
            f"tier1_to,tier1,tier2_to,tier2,tier3,summer,{_SOURCED}",
            seldom=_MORE_TIERS,
            begun="plan,area,contract",
        ),
        Layout(
            "upfront-fees",
            models.UpfrontFee,
            f"plan,from_start,amount,{_TERM}",
            recognised_by="plan,amount,source",
        ),
        Layout(
            "cancellation-rules",
            models.CancellationRule,
            f"plan,from_start,penalty,admin_fee,first_term_months,renewal_months,window_from,window_months,{_TERM}",
            recognised_by="plan,penalty,source",
        ),
        Layout(
            "discounts",
            models.Discount,
            "plan,name,from_start,kind,amount,first_bill,last_bill,stay_months,"
            f"optional,customers,on_minimum,{_TERM}",
        ),
        Layout(
            "add-ons",
            models.AddOn,
            f"plan,name,from_start,kind,monthly_fee,free_bills,households_only,outlives_contract,{_TERM}",
        ),
        Layout("deferrals", models.Deferral, f"plan,from_start,delay_bills,fee_percent,{_TERM}"),
        Layout(
            "clauses",
            models.Clause,
            f"retailer,topic,variant,plans,applies,item,text,text_en,spoken,{_SOURCED}",
            recognised_by="retailer,topic",
        ),
        Layout(
            "parameters",
            models.Parameter,
            f"retailer,area,name,from_bill,value,{_SOURCED}",
            released_header=f"retailer,area,name,from_bill,value,{_SOURCED}",
        ),
        Layout(
            "jepx",
            models.JepxPrice,
            f"month,area,yen_per_kwh,{_SOURCED}",
            released_header="month,area,yen_per_kwh,status,source",
            seldom="as_of",
        ),
        Layout(
            "fuel-prices",
            models.FuelPrice,
            f"bill_month,crude,lng,coal,{_SOURCED}",
            released_header="bill_month,crude,lng,coal,status,source",
            seldom="as_of",
        ),
        Layout(
            "fuel-formulas",
            models.FuelFormula,
            f"scheme,area,part,from_bill,{_FORMULA},{_SOURCED}",
            released_header=f"scheme,area,part,{_FORMULA},status,source",
            seldom="from_bill,as_of",
        ),
        Layout(
            "levy",
            models.Levy,
            f"from_bill,levy_per_kwh,{_SOURCED}",
            released_header="from_bill,levy_per_kwh,status,source",
            seldom="as_of",
        ),
        Layout(
            "subsidy",
            models.Subsidy,
            f"bill_month,subsidy_per_kwh,{_SOURCED}",
            released_header="bill_month,subsidy_per_kwh,status,source",
            seldom="as_of",
        ),
        Layout("tax", models.TaxRate, f"from_bill,percent,{_SOURCED}"),
        Layout(
            "places",
            models.Place,
            "prefecture,municipality,areas",
            released_header="prefecture,municipality,areas",
        ),
        Layout(
            "seasons",
            models.SeasonIndex,
            f"area,month,index,{_SOURCED}",
            released_header="area,month,index,status",
            seldom="as_of,source",
        ),
        Layout("typical-usage", models.TypicalUsage, f"people,kwh,{_SOURCED}"),
        Layout("scenarios", models.Scenario, "scenario,name,name_en,method,replay_from,order"),
        Layout("settings", models.Setting, "setting,value"),
    )
}
