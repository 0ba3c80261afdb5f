"""Retailers, their brands and their plans."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.engine.codes import NO_FUEL_ADJUSTMENT
from plans.models.base import CatalogueModel, Noted, one_of, unique
from plans.models.places import Area, Slugged


class Retailer(Slugged, Noted):
    class Market(models.TextChoices):
        NONE = "none", _("No market adjustment")
        TAXED_PRICE = "taxed_price", _("Tax on the market price; the amount is rounded to the yen")
        TAXED_AMOUNT = "taxed_amount", _("Tax on the amount, which is cut to 0.01 yen")
        TAXED_BLOCK = "taxed_block", _("Tax on the amount; at least the minimum charge's kWh count")

    class Capacity(models.TextChoices):
        NONE = "none", _("No capacity fee")
        PER_KW = "per_kw", _("By contract size, plus tax")
        FLAT = "flat", _("The same amount for every contract")

    name = models.CharField(_("company name"), max_length=100)
    short_name = models.CharField(_("short name"), max_length=40)
    other_names = models.CharField(
        _("other spellings"), max_length=300, blank=True, help_text=_("For search. Separate with spaces.")
    )
    sold_by_operator = models.BooleanField(
        _("we sell its plans"),
        default=False,
        help_text=_(
            "Its plans show our phone number, and can be applied for at the desk. "
            "This never affects a rank or the verdict."
        ),
    )
    registration_number = models.CharField(_("registration number"), max_length=20, blank=True)
    address = models.CharField(_("address"), max_length=200, blank=True)
    phone = models.CharField(_("phone"), max_length=30, blank=True)
    hours = models.CharField(_("opening hours"), max_length=100, blank=True)
    email = models.EmailField(_("email"), blank=True)
    terms_url = models.URLField(_("URL of the supply terms"), blank=True)
    areas = models.ManyToManyField(Area, verbose_name=_("areas served"), related_name="retailers")

    notice_days = models.PositiveSmallIntegerField(_("notice to leave (days)"), null=True, blank=True)
    notice_months = models.PositiveSmallIntegerField(
        _("notice to leave (months)"),
        null=True,
        blank=True,
        help_text=_("Fill in days or months. Both blank means unknown."),
    )
    renewal_notice_days = models.PositiveSmallIntegerField(
        _("notice to stop a renewal (days)"), null=True, blank=True
    )
    termination_notice_months = models.PositiveSmallIntegerField(
        _("notice on which the retailer may end the contract (months)"), null=True, blank=True
    )
    late_interest_percent = models.DecimalField(
        _("late-payment interest (percent a year)"), max_digits=4, decimal_places=1, null=True, blank=True
    )

    fuel_scheme = models.SlugField(
        _("fuel formula scheme"),
        blank=True,
        help_text=_("Blank means unknown; none means no fuel adjustment."),
    )
    has_fuel_coefficient = models.BooleanField(
        _("multiplies the fuel unit by its own coefficient"), default=False
    )
    market_method = models.CharField(_("market adjustment"), max_length=20, choices=Market, default="none")
    market_exempt_areas = models.ManyToManyField(
        Area, verbose_name=_("areas without the market adjustment"), related_name="+", blank=True
    )
    capacity_method = models.CharField(_("capacity fee"), max_length=20, choices=Capacity, default="none")

    source = models.CharField(_("source"), max_length=300, blank=True)
    as_of = models.DateField(_("confirmed on"), null=True, blank=True)

    class Meta(Slugged.Meta):
        verbose_name = _("retailer")
        verbose_name_plural = _("retailers")
        constraints = [
            one_of("market_method", ["none", "taxed_price", "taxed_amount", "taxed_block"]),
            one_of("capacity_method", ["none", "per_kw", "flat"]),
            models.CheckConstraint(
                name="retailer_has_one_notice_period", condition=Q(notice_days=None) | Q(notice_months=None)
            ),
        ]

    def __str__(self) -> str:
        return self.short_name


class Brand(CatalogueModel):
    """A name under which a retailer sells all its plans: the contract is called brand + plan."""

    retailer = models.ForeignKey(Retailer, models.CASCADE, verbose_name=_("retailer"), related_name="brands")
    name = models.CharField(_("name"), max_length=60)
    reading = models.CharField(_("reading in kana"), max_length=100, blank=True, help_text=_("For search."))

    class Meta:
        verbose_name = _("brand")
        verbose_name_plural = _("brands")
        ordering = ["pk"]
        constraints = [unique("retailer", "name")]

    def __str__(self) -> str:
        return self.name


class Plan(Slugged, Noted):
    class Supply(models.TextChoices):
        LIGHTING = "lighting", _("Lighting")
        POWER = "power", _("Power supply")
        BOTH = "both", _("Lighting and power supply")

    class Audience(models.TextChoices):
        ANYONE = "anyone", _("Households and businesses")
        BUSINESS = "business", _("Businesses only")

    retailer = models.ForeignKey(Retailer, models.PROTECT, verbose_name=_("retailer"), related_name="plans")
    name = models.CharField(_("name"), max_length=100)
    other_names = models.CharField(
        _("other spellings"), max_length=300, blank=True, help_text=_("For search. Separate with spaces.")
    )
    supply = models.CharField(_("supply"), max_length=10, choices=Supply, default="lighting")
    audience = models.CharField(_("sold to"), max_length=10, choices=Audience, default="anyone")
    baseline_for = models.OneToOneField(
        Area,
        models.PROTECT,
        verbose_name=_("regulated plan of"),
        related_name="baseline",
        null=True,
        blank=True,
        help_text=_("Other plans in this area are compared with it."),
    )
    on_sale = models.BooleanField(_("on sale"), default=True)
    fuel_scheme = models.SlugField(
        _("fuel formula scheme"), blank=True, help_text=_("Blank means the retailer's.")
    )
    condition = models.CharField(
        _("condition for joining"),
        max_length=200,
        blank=True,
        help_text=_("Such as a gas contract. A plan with a condition is ranked, but never advised."),
    )
    condition_en = models.CharField(_("condition for joining, in English"), max_length=200, blank=True)
    stand_in = models.BooleanField(
        _("show it at the regulated prices where it has none"),
        default=True,
        help_text=_("If not, the plan is left out wherever it has no rate table."),
    )

    class Meta(Slugged.Meta):
        verbose_name = _("plan")
        verbose_name_plural = _("plans")
        constraints = [
            one_of("supply", ["lighting", "power", "both"]),
            one_of("audience", ["anyone", "business"]),
            # Queries use this slug for the customer's own plan.
            models.CheckConstraint(name="plan_slug_is_not_reserved", condition=~Q(slug="current")),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"/plans/{self.slug}/"

    @property
    def formula_scheme(self) -> str | None:
        """The scheme whose formulas price its fuel adjustment. None where it has none, or that is unknown."""
        scheme = self.fuel_scheme or self.retailer.fuel_scheme
        return scheme if scheme not in ("", NO_FUEL_ADJUSTMENT) else None
