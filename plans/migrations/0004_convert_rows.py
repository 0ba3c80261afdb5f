"""Converts stored rows, and with them all that names their columns: history, shipped record, permissions."""

import hashlib
import json
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.db import migrations

Values = dict[str, Any]

NEW_COLUMNS: dict[str, Values] = {
    "retailer": {"other_names": "", "sold_by_operator": False},
    "brand": {"reading": ""},
    "plan": {"fuel_scheme": "", "condition": "", "condition_en": "", "stand_in": True},
    "ratetable": dict.fromkeys(
        ["minimum_monthly", *(name for n in range(3, 12) for name in (f"tier{n}_to", f"tier{n + 1}"))]
    ),
    "fuelformula": {"from_bill": ""},
    "discount": {
        "name": "長期割引",
        "kind": "basic",
        "amount": "100.00",
        "first_bill": 1,
        "last_bill": None,
        "optional": True,
        "customers": "",
        "on_minimum": True,
    },
}
CUSTOMERS = {
    "household": "for_households",
    "sole_proprietor": "for_sole_proprietors",
    "corporation": "for_corporations",
}
SOLD_BY_OPERATOR = ("ecolog", "grandata", "haluene", "chiiki-sosei")
# `none` has become a reserved word.
SCHEMES = {"": "none", "none": "none-formula"}
SETTINGS = {"least_monthly_saving": 50, "large_move_percent": 20, "wide_band_percent": 50}


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:20]


def fingerprint(values: Values) -> str:
    return digest({name: value for name, value in values.items() if value not in (None, "", [])})


def converted(name: str, old: Values, is_sold: bool) -> Values:
    """One row's values, in the form that the history keeps."""
    new = old | NEW_COLUMNS.get(name, {})
    if name == "retailer":
        new |= {
            "fuel_scheme": SCHEMES.get(old["fuel_scheme"], old["fuel_scheme"]),
            "sold_by_operator": is_sold,
        }
    elif name == "fuelformula":
        new["scheme"] = SCHEMES.get(old["scheme"], old["scheme"])
    elif name == "discount":
        customers = [kind for kind, column in CUSTOMERS.items() if new.pop(column)]
        new["customers"] = "|".join(customers) if len(customers) < len(CUSTOMERS) else ""
        new["last_bill"] = new.pop("free_bills") or None
        new["stay_months"] = old["stay_months"] or None
        new["on_minimum"] = new.pop("frees_minimum_charge")
        if not (customers and new["last_bill"]):
            new["amount"] = "0.00"
    return new


def converted_key(key: str) -> str:
    name, *parts = json.loads(key)
    if name == "longtermdiscount":
        return json.dumps(["discount", parts[0], NEW_COLUMNS["discount"]["name"], parts[1]])
    return json.dumps([name, *parts, ""]) if name == "fuelformula" else key


def released_rows(model: Any) -> dict[int, Values]:
    """By id, with only the columns that the release had."""
    added = NEW_COLUMNS.get(model._meta.model_name, {})
    rows = {
        row.pop("id"): {
            column: str(value) if isinstance(value, Decimal | date) else value
            for column, value in row.items()
            if column not in ("id", *added)
        }
        for row in model.objects.order_by().values()
    }
    for field in model._meta.many_to_many:
        for pk, row in rows.items():
            row[field.name] = sorted(getattr(model(pk=pk), field.name).values_list("pk", flat=True))
    return rows


def convert_model(model: Any, changes: list[Any]) -> dict[str, str]:
    """Returns the new fingerprint of every state that a row has had, by its old digest."""
    name, rows = model._meta.model_name, released_rows(model)
    states = [*rows.items(), *((c.row_id, values) for c in changes for values in (c.old, c.new) if values)]
    sold = {pk for pk, values in states if values.get("slug") in SOLD_BY_OPERATOR}
    if name in ("retailer", "fuelformula", "discount"):
        for pk, old in rows.items():
            new = converted(name, old, pk in sold)
            differences = {column: value for column, value in new.items() if value != old.get(column, ...)}
            model.objects.filter(pk=pk).update(**differences)
    if name in NEW_COLUMNS:
        for change in changes:
            change.old = change.old and converted(name, change.old, change.row_id in sold)
            change.new = change.new and converted(name, change.new, change.row_id in sold)
            change.save(update_fields=["old", "new"])
    return {digest(old): fingerprint(converted(name, old, pk in sold)) for pk, old in states}


def convert_catalogue(apps: Any, _schema_editor: Any) -> None:
    Change = apps.get_model("plans", "Change")
    if not (
        apps.get_model("plans", "ShippedRecord").objects.exists()
        or apps.get_model("plans", "Area").objects.exists()
    ):
        return
    Change.objects.filter(model_name="longtermdiscount").update(model_name="discount")
    records = ("revision", "change", "changeset", "pendingfile", "shippedrecord", "setting")
    fingerprints: dict[str, str] = {}
    for model in apps.get_app_config("plans").get_models():
        if (name := model._meta.model_name) not in records:
            fingerprints |= convert_model(model, list(Change.objects.filter(model_name=name)))
    for name, value in SETTINGS.items():
        apps.get_model("plans", "Setting").objects.create(name=name, value=value)

    # The rows that shipped as Django fixtures now ship as sheets. This pairs the digests of each.
    as_sheets = json.loads(Path(__file__).with_name("0004_shipped_digests.json").read_text())
    for record in apps.get_model("plans", "ShippedRecord").objects.all():
        record.stored = {converted_key(key): fingerprints.get(old, old) for key, old in record.stored.items()}
        record.offered = [as_sheets.get(old, old) for old in record.offered]
        for name, value in SETTINGS.items():
            record.stored[json.dumps(["setting", name])] = fingerprint({"name": name, "value": value})
            record.offered.append(digest({"setting": name, "value": str(value)}))
        record.save()


def rename_permissions(apps: Any, _schema_editor: Any) -> None:
    """Whoever could edit long-term discounts can edit discounts."""
    permissions = apps.get_model("auth", "Permission").objects.filter(content_type__app_label="plans")
    for action in ("add", "change", "delete", "view"):
        permissions.filter(codename=f"{action}_longtermdiscount").update(
            codename=f"{action}_discount", name=f"Can {action} discount"
        )


class Migration(migrations.Migration):
    dependencies = [
        ("plans", "0003_any_plan_shape"),
        ("auth", "0012_alter_user_first_name_max_length"),
        ("contenttypes", "0002_remove_content_type_name"),
    ]

    operations = [migrations.RunPython(convert_catalogue), migrations.RunPython(rename_permissions)]
