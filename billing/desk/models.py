"""Who runs the site, the codes that callers read out, saved quotes, and who must not be rung."""

import secrets
from datetime import date, timedelta

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.desk import cooling_off
from plans.models.base import one_of, unique

PERSONAL_FIELDS = (
    *("name", "furigana", "contact_person", "phone", "email", "address", "note"),
    *("current_supplier", "supply_point", "customer_number", "paid_bills"),
)


class Role(models.TextChoices):
    SELLER = "seller", _("Seller (the retailer itself)")
    AGENT = "agent", _("Agent (sells for retailers)")


class Outcome(models.TextChoices):
    OPEN = "open", pgettext_lazy("outcome", "Undecided")
    APPLIED = "applied", pgettext_lazy("outcome", "Applied")
    DECLINED = "declined", pgettext_lazy("outcome", "Declined")
    # An application that a corrected one has taken the place of.
    REPLACED = "replaced", pgettext_lazy("outcome", "Replaced")


class Operator(models.Model):
    name = models.CharField(_("company name"), max_length=100)
    role = models.CharField(
        pgettext_lazy("operator", "role"), max_length=10, choices=Role, default=Role.AGENT
    )
    phone = models.CharField(
        _("phone for applications"),
        max_length=30,
        blank=True,
        help_text=_("Shown with the plans of the retailers that you sell for. Blank shows their own number."),
    )
    hours = models.CharField(_("opening hours"), max_length=100, blank=True)
    privacy_notice = models.TextField(
        _("privacy notice"),
        blank=True,
        help_text=_("What you do with a caller's details. Shown beside the phone number and on the desk."),
    )
    retention_days = models.PositiveSmallIntegerField(
        _("days to keep personal details"),
        default=365,
        validators=[MinValueValidator(1), MaxValueValidator(3650)],
        help_text=_("The erase_personal_data command erases them from older quotes."),
    )
    link_days = models.PositiveSmallIntegerField(
        _("days that a customer's link lasts"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
    )

    class Meta:
        verbose_name = verbose_name_plural = _("site operator")
        constraints = [
            models.CheckConstraint(name="operator_is_single", condition=Q(id=1)),
            one_of("role", Role.values),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: object, **options: object) -> None:
        self.pk = 1
        super().save(*args, **options)  # type: ignore[arg-type]

    @classmethod
    def current(cls) -> "Operator":
        """Without a name until an admin has set one."""
        return cls.objects.first() or cls()


class ShortCode(models.Model):
    """A comparison on the public page, under a number that its visitor can read out."""

    code = models.CharField(max_length=12, unique=True)
    query = models.TextField()
    digest = models.CharField(max_length=64, db_index=True)
    expires_at = models.DateTimeField(db_index=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.code[:3]}-{self.code[3:]}"


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Quote(models.Model):
    """One contract of a call. A call that ended before there were figures has one quote, without any."""

    number = models.CharField(max_length=8, unique=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    staff = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="quotes")
    staff_name = models.CharField(max_length=310)
    # Together they make a second submit of the same screen find the first one's quote.
    call = models.UUIDField()
    fingerprint = models.CharField(max_length=64)
    previous = models.ForeignKey("self", models.SET_NULL, null=True, related_name="later")
    # The quote of the call's first contract, whose number stands for them all. None on that quote itself.
    lead = models.ForeignKey("self", models.CASCADE, null=True, related_name="further")
    is_outbound = models.BooleanField(default=False)

    # Written once. The three after `snapshot` repeat parts of it for searching.
    format_version = models.PositiveSmallIntegerField()
    snapshot = models.JSONField()
    plan_slug = models.CharField(max_length=100, db_index=True)
    plan_name = models.CharField(max_length=300)
    total = models.BigIntegerField(null=True)

    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.OPEN)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.CharField(max_length=310, blank=True)
    # They outlast a later outcome, and from then on the ticks are a record.
    applied_at = models.DateTimeField(null=True)
    applied_by = models.CharField(max_length=310, blank=True)
    document_received = models.DateField(null=True, blank=True)
    ring_back_on = models.DateField(null=True, blank=True, db_index=True)
    exported_at = models.DateTimeField(null=True)
    changed_since_export = models.BooleanField(default=False)

    name = models.CharField(max_length=100, blank=True)
    furigana = models.CharField(max_length=100, blank=True)
    contact_person = models.CharField(max_length=100, blank=True)
    phone = models.CharField(max_length=30, blank=True)
    email = models.CharField(max_length=254, blank=True)
    address = models.CharField(max_length=200, blank=True)
    current_supplier = models.CharField(max_length=100, blank=True)
    supply_point = models.CharField(max_length=22, blank=True, db_index=True)
    customer_number = models.CharField(max_length=40, blank=True)
    note = models.TextField(blank=True)
    # The query's `paid` and `yen`, as a query string. The snapshot outlives erasure, so it holds neither.
    paid_bills = models.TextField(blank=True)
    # The names and then the phone, without width, spaces or hyphens.
    search_key = models.TextField(blank=True)
    erased_at = models.DateTimeField(null=True)

    token = models.CharField(max_length=64, unique=True, default=new_token)
    link_expires_at = models.DateTimeField()

    class Meta:
        verbose_name = verbose_name_plural = _("quote")
        default_permissions = ()
        ordering = ["-created_at", "-pk"]
        constraints = [unique("call", "fingerprint"), one_of("outcome", Outcome.values)]

    def __str__(self) -> str:
        return f"{self.number[:4]}-{self.number[4:]}"

    def get_absolute_url(self) -> str:
        return reverse("desk:quote", args=[self.number])

    @property
    def has_figures(self) -> bool:
        return bool(self.plan_slug)

    @property
    def is_handed_over(self) -> bool:
        return bool(self.exported_at) and not self.changed_since_export

    @property
    def link_is_live(self) -> bool:
        return timezone.now() < self.link_expires_at

    @property
    def cooling_off_ends(self) -> date | None:
        return cooling_off.last_day(self.snapshot.get("customer", ""), self.document_received)

    def renew_link(self) -> None:
        self.token = new_token()
        self.link_expires_at = timezone.now() + timedelta(Operator.current().link_days)


class Tick(models.Model):
    """One item of the checklist, explained."""

    quote = models.ForeignKey(Quote, models.CASCADE, related_name="ticks")
    item = models.PositiveSmallIntegerField()
    staff = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    staff_name = models.CharField(max_length=310)
    ticked_at = models.DateTimeField()

    class Meta:
        default_permissions = ()
        constraints = [unique("quote", "item")]

    def __str__(self) -> str:
        return f"{self.quote} {self.item}"


class DoNotCall(models.Model):
    """A phone number whose holder asked not to be rung again. It holds nothing else of them, and stays."""

    digest = models.CharField(max_length=64, unique=True)
    recorded_at = models.DateTimeField(default=timezone.now)
    staff_name = models.CharField(max_length=310)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.digest[:12]
