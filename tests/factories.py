"""Factories for the catalogue's models. Every figure here is invented."""

from decimal import Decimal

import factory
from factory.django import DjangoModelFactory

from plans import models


def month_number(count):
    return f"{2026 + count // 12 % 70}-{count % 12 + 1:02}"


class SourcedFactory(DjangoModelFactory):
    source = "見本の資料"


class AreaFactory(DjangoModelFactory):
    class Meta:
        model = models.Area
        django_get_or_create = ["slug"]

    slug = factory.Sequence(lambda n: f"area-{n}")
    name = factory.Sequence(lambda n: f"見本エリア{n}")
    household_contract = "ampere"
    # Real areas hold 01 to 10.
    supply_point_prefix = factory.Sequence(lambda n: str(11 + n % 89))


class PlaceFactory(DjangoModelFactory):
    class Meta:
        model = models.Place

    prefecture = factory.Sequence(lambda n: f"見本{n}県")
    area = factory.SubFactory(AreaFactory)


class RetailerFactory(DjangoModelFactory):
    class Meta:
        model = models.Retailer
        django_get_or_create = ["slug"]
        skip_postgeneration_save = True

    slug = factory.Sequence(lambda n: f"retailer-{n}")
    short_name = factory.Sequence(lambda n: f"見本電力{n}")
    name = factory.LazyAttribute(lambda retailer: f"株式会社{retailer.short_name}")
    fuel_scheme = "none"

    @factory.post_generation
    def areas(self, create, areas):
        if create and areas:
            self.areas.set(areas)

    @factory.post_generation
    def market_exempt_areas(self, create, areas):
        if create and areas:
            self.market_exempt_areas.set(areas)


class BrandFactory(DjangoModelFactory):
    class Meta:
        model = models.Brand

    retailer = factory.SubFactory(RetailerFactory)
    name = factory.Sequence(lambda n: f"見本{n}でんき")


class PlanFactory(DjangoModelFactory):
    class Meta:
        model = models.Plan

    slug = factory.Sequence(lambda n: f"plan-{n}")
    name = factory.Sequence(lambda n: f"見本プラン{n}")
    retailer = factory.SubFactory(RetailerFactory)


class RateTableFactory(SourcedFactory):
    """An ampere table; `kva=True`, `kw=True` or `minimum=True` gives another kind."""

    class Meta:
        model = models.RateTable

    class Params:
        kva = factory.Trait(contract="kva", basic_30a=None, basic_per_unit=Decimal(300))
        kw = factory.Trait(contract="kw", basic_30a=None, basic_per_unit=Decimal(1000))
        minimum = factory.Trait(
            contract="minimum", basic_30a=None, minimum_charge=Decimal(500), minimum_kwh=15
        )

    plan = factory.SubFactory(PlanFactory)
    area = factory.SubFactory(AreaFactory)
    contract = "ampere"
    from_bill = "2024-05"
    basic_30a = Decimal(900)
    tier1 = Decimal(30)


class ParameterFactory(SourcedFactory):
    class Meta:
        model = models.Parameter

    retailer = factory.SubFactory(RetailerFactory)
    name = "paper_fee"
    from_bill = "2024-05"
    value = Decimal(200)


class TermFactory(SourcedFactory):
    plan = factory.SubFactory(PlanFactory)


class UpfrontFeeFactory(TermFactory):
    class Meta:
        model = models.UpfrontFee

    amount = 3000


class CancellationRuleFactory(TermFactory):
    """Three-year terms with two free months; `free=True` has no term and no fee."""

    class Meta:
        model = models.CancellationRule

    class Params:
        free = factory.Trait(
            penalty=0, first_term_months=None, renewal_months=None, window_from=None, window_months=0
        )

    penalty = 9000
    first_term_months = 36
    renewal_months = 36
    window_from = 36
    window_months = 2


class DiscountFactory(TermFactory):
    """A long-term discount: corporations that ask pay no basic charge for a year, if they stay for five."""

    class Meta:
        model = models.Discount

    name = "長期割引"
    kind = "basic"
    amount = Decimal(100)
    first_bill = 1
    last_bill = 12
    stay_months = 60
    optional = True
    customers = "corporation"
    on_minimum = False


class AddOnFactory(TermFactory):
    class Meta:
        model = models.AddOn

    name = "見本サポート"
    monthly_fee = 2000
    free_bills = 3


class DeferralFactory(TermFactory):
    class Meta:
        model = models.Deferral

    delay_bills = 3
    fee_percent = Decimal(1)


class ClauseFactory(SourcedFactory):
    class Meta:
        model = models.Clause

    retailer = factory.SubFactory(RetailerFactory)
    topic = "other"
    item = 26
    text = "見本の条項です。"
    text_en = "A sample clause."


class JepxPriceFactory(SourcedFactory):
    class Meta:
        model = models.JepxPrice

    month = factory.Sequence(month_number)
    area = factory.SubFactory(AreaFactory)
    yen_per_kwh = Decimal(12)


class FuelPriceFactory(SourcedFactory):
    class Meta:
        model = models.FuelPrice

    bill_month = factory.Sequence(month_number)
    crude = 70000
    lng = 90000
    coal = 20000


class FuelFormulaFactory(SourcedFactory):
    class Meta:
        model = models.FuelFormula

    scheme = "sample"
    area = factory.SubFactory(AreaFactory)
    crude_weight = Decimal("0.2")
    lng_weight = Decimal("0.4")
    coal_weight = Decimal("0.3")
    base_price = 50000
    base_unit = Decimal("0.2")


class LevyFactory(SourcedFactory):
    class Meta:
        model = models.Levy

    from_bill = factory.Sequence(month_number)
    levy_per_kwh = Decimal(4)


class SubsidyFactory(SourcedFactory):
    class Meta:
        model = models.Subsidy

    bill_month = factory.Sequence(month_number)
    subsidy_per_kwh = Decimal(2)


class TaxRateFactory(SourcedFactory):
    class Meta:
        model = models.TaxRate
        django_get_or_create = ["from_bill"]

    from_bill = "2019-11"
    percent = Decimal(10)


class ScenarioFactory(DjangoModelFactory):
    class Meta:
        model = models.Scenario
        django_get_or_create = ["slug"]

    slug = factory.Sequence(lambda n: f"scenario-{n}")
    name = factory.Sequence(lambda n: f"見本シナリオ{n}")
    method = "same_month"


class SeasonIndexFactory(SourcedFactory):
    class Meta:
        model = models.SeasonIndex

    area = factory.SubFactory(AreaFactory)
    month = factory.Sequence(lambda n: n % 12 + 1)
    index = Decimal(1)


class TypicalUsageFactory(SourcedFactory):
    class Meta:
        model = models.TypicalUsage

    people = factory.Sequence(lambda n: n + 11)
    kwh = 300
