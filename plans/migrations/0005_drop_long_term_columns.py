"""Apart from the rows' conversion, because PostgreSQL cannot alter a table in the transaction that wrote to it."""

import django.db.models.functions.text
import django.db.models.lookups
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("plans", "0004_convert_rows")]

    operations = [
        migrations.RemoveField(model_name="discount", name="for_corporations"),
        migrations.RemoveField(model_name="discount", name="for_households"),
        migrations.RemoveField(model_name="discount", name="for_sole_proprietors"),
        migrations.RemoveField(model_name="discount", name="free_bills"),
        migrations.RemoveField(model_name="discount", name="frees_minimum_charge"),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["confirmed", "derived", "outdated", "doubtful"])),
                name="discount_status_is_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.CheckConstraint(
                condition=models.Q(("source", ""), _negated=True), name="discount_has_source"
            ),
        ),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        django.db.models.lookups.Exact(
                            django.db.models.functions.text.Length("from_start"), 7
                        ),
                        django.db.models.lookups.Exact(
                            django.db.models.functions.text.Substr("from_start", 1, 2), "20"
                        ),
                        django.db.models.lookups.In(
                            django.db.models.functions.text.Substr("from_start", 5, 3),
                            [
                                "-01",
                                "-02",
                                "-03",
                                "-04",
                                "-05",
                                "-06",
                                "-07",
                                "-08",
                                "-09",
                                "-10",
                                "-11",
                                "-12",
                            ],
                        ),
                    ),
                    ("from_start", ""),
                    _connector="OR",
                ),
                name="discount_from_start_is_month",
            ),
        ),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.UniqueConstraint(
                fields=("plan", "name", "from_start"), name="discount_is_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["basic", "per_kwh", "percent", "yen"])),
                name="discount_kind_is_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount__gte", 0)), name="discount_not_negative"
            ),
        ),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount__lte", 100), ("kind__in", ["per_kwh", "yen"]), _connector="OR"),
                name="discount_percent_is_within_100",
            ),
        ),
        migrations.AddConstraint(
            model_name="discount",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("first_bill__gt", 0),
                    ("last_bill__gt", 0),
                    ("stay_months__gt", 0),
                    ("last_bill__gte", models.F("first_bill")),
                ),
                name="discount_bills_are_in_order",
            ),
        ),
    ]
