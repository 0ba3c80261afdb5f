"""What later migrations are meant to do to a released row. Any other difference is a loss."""

_CUSTOMERS = {
    "for_households": "household",
    "for_sole_proprietors": "sole_proprietor",
    "for_corporations": "corporation",
}


def converted(model, row):
    """Today's model, and the values that the row must have in it. It may have more."""
    row = dict(row)
    match model:
        case (
            "plans.revision" | "plans.shippedrecord"
        ):  # A random number; digests, which the upgrade test tries.
            return model, {}
        case "plans.longtermdiscount":
            return "plans.discount", _discount(row)
        case "plans.retailer":
            row["fuel_scheme"] = row["fuel_scheme"] or "none"
        case "plans.change":
            for side in ("old", "new"):
                row[side] = row[side] and converted(f"plans.{row['model_name']}", row[side])[1]
            row["model_name"] = _renamed(row["model_name"])
        case "contenttypes.contenttype":
            row["model"] = _renamed(row["model"])
        case "auth.permission":
            return model, {"codename": _renamed(row["codename"]), "content_type_id": row["content_type_id"]}
    return model, row


def _renamed(name):
    return name.replace("longtermdiscount", "discount")


def _discount(row):
    """An optional discount of the whole basic charge, from the first bill."""
    customers = [name for column, name in _CUSTOMERS.items() if row.pop(column)]
    row["customers"] = "" if len(customers) == len(_CUSTOMERS) else "|".join(customers)
    row["last_bill"], row["on_minimum"] = row.pop("free_bills"), row.pop("frees_minimum_charge")
    return row | {"kind": "basic", "amount": "100.00", "first_bill": 1, "optional": True}
