"""Adds the columns for a plan of any ordinary shape. The next two migrations fill them and drop the old ones."""

import django.core.validators
import django.db.models.functions.text
import django.db.models.lookups
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("plans", "0002_history")]

    operations = [
        migrations.RemoveConstraint(model_name="longtermdiscount", name="longtermdiscount_status_is_known"),
        migrations.RemoveConstraint(model_name="longtermdiscount", name="longtermdiscount_has_source"),
        migrations.RemoveConstraint(
            model_name="longtermdiscount", name="longtermdiscount_from_start_is_month"
        ),
        migrations.RemoveConstraint(model_name="longtermdiscount", name="longtermdiscount_is_unique"),
        migrations.RemoveConstraint(model_name="longtermdiscount", name="longtermdiscount_fits_the_stay"),
        migrations.RenameModel("LongTermDiscount", "Discount"),
        migrations.AddField(
            "discount",
            "name",
            models.CharField(default="", max_length=100, verbose_name="name"),
            preserve_default=False,
        ),
        migrations.AddField(
            "discount",
            "kind",
            models.CharField(
                choices=[
                    ("basic", "Percent of the basic charge"),
                    ("per_kwh", "Yen per kWh"),
                    ("percent", "Percent of the basic and energy charges"),
                    ("yen", "Yen a bill"),
                ],
                default="basic",
                max_length=10,
                verbose_name="takes off",
            ),
            preserve_default=False,
        ),
        migrations.AddField(
            "discount",
            "amount",
            models.DecimalField(
                decimal_places=2,
                default=0,
                help_text="0 ends the offer for later contracts.",
                max_digits=9,
                verbose_name="amount (yen or percent)",
            ),
            preserve_default=False,
        ),
        migrations.CreateModel(
            name="Setting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        choices=[
                            ("least_monthly_saving", "Least saving worth a switch (yen a month)"),
                            ("large_move_percent", "Move in a figure or total that needs a tick (percent)"),
                            ("wide_band_percent", "Wider band for first tables and market prices (percent)"),
                        ],
                        max_length=40,
                        unique=True,
                        verbose_name="setting",
                    ),
                ),
                ("value", models.PositiveIntegerField(verbose_name="value")),
            ],
            options={
                "verbose_name": "threshold",
                "verbose_name_plural": "thresholds",
                "ordering": ["name"],
            },
        ),
        migrations.AlterModelOptions(
            name="discount",
            options={
                "default_related_name": "discounts",
                "ordering": ["plan", "name", "from_start"],
                "verbose_name": "discount",
                "verbose_name_plural": "discounts",
            },
        ),
        migrations.AlterModelOptions(
            name="fuelformula",
            options={
                "ordering": ["scheme", "area", "-part", "from_bill"],
                "verbose_name": "fuel formula",
                "verbose_name_plural": "fuel formulas",
            },
        ),
        migrations.RemoveConstraint(model_name="fuelformula", name="fuelformula_is_unique"),
        migrations.RemoveConstraint(model_name="ratetable", name="ratetable_not_negative"),
        migrations.RemoveConstraint(model_name="ratetable", name="ratetable_tiers_are_whole"),
        migrations.RemoveConstraint(model_name="ratetable", name="ratetable_tiers_rise"),
        migrations.AddField(
            model_name="brand",
            name="reading",
            field=models.CharField(
                blank=True, help_text="For search.", max_length=100, verbose_name="reading in kana"
            ),
        ),
        migrations.AddField(
            model_name="discount",
            name="customers",
            field=models.CharField(
                blank=True,
                choices=[
                    ("household", "Households"),
                    ("sole_proprietor", "Sole proprietors"),
                    ("corporation", "Corporations"),
                    ("household|sole_proprietor", "Households|Sole proprietors"),
                    ("household|corporation", "Households|Corporations"),
                    ("sole_proprietor|corporation", "Sole proprietors|Corporations"),
                ],
                help_text="Blank means all customers.",
                max_length=40,
                verbose_name="customers who get it",
            ),
        ),
        migrations.AddField(
            model_name="discount",
            name="first_bill",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="Blank means from the first.",
                null=True,
                verbose_name="first bill with the discount",
            ),
        ),
        migrations.AddField(
            model_name="discount",
            name="last_bill",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="Blank means without end.",
                null=True,
                verbose_name="last bill with the discount",
            ),
        ),
        migrations.AddField(
            model_name="discount",
            name="on_minimum",
            field=models.BooleanField(default=True, verbose_name="also on minimum-charge contracts"),
        ),
        migrations.AddField(
            model_name="discount",
            name="optional",
            field=models.BooleanField(default=False, verbose_name="only for those who ask for it"),
        ),
        migrations.AddField(
            model_name="fuelformula",
            name="from_bill",
            field=models.CharField(
                blank=True,
                help_text="Like 2027-04. Blank means from always.",
                max_length=7,
                validators=[
                    django.core.validators.RegexValidator(
                        "\\A20[0-9]{2}-(0[1-9]|1[0-2])\\Z", "Write the month like 2027-04."
                    )
                ],
                verbose_name="from the bill of",
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="condition",
            field=models.CharField(
                blank=True,
                help_text="Such as a gas contract. A plan with a condition is ranked, but never advised.",
                max_length=200,
                verbose_name="condition for joining",
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="condition_en",
            field=models.CharField(
                blank=True, max_length=200, verbose_name="condition for joining, in English"
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="fuel_scheme",
            field=models.SlugField(
                blank=True, help_text="Blank means the retailer's.", verbose_name="fuel formula scheme"
            ),
        ),
        migrations.AddField(
            model_name="plan",
            name="stand_in",
            field=models.BooleanField(
                default=True,
                help_text="If not, the plan is left out wherever it has no rate table.",
                verbose_name="show it at the regulated prices where it has none",
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="minimum_monthly",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="minimum monthly charge"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier10",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 10 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier10_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 10 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier11",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 11 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier11_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 11 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier12",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 12 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier3_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 3 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier4",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 4 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier4_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 4 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier5",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 5 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier5_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 5 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier6",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 6 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier6_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 6 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier7",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 7 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier7_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 7 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier8",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 8 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier8_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 8 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier9",
            field=models.DecimalField(
                blank=True, decimal_places=2, max_digits=9, null=True, verbose_name="tier 9 price"
            ),
        ),
        migrations.AddField(
            model_name="ratetable",
            name="tier9_to",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="tier 9 ends at (kWh)"),
        ),
        migrations.AddField(
            model_name="retailer",
            name="other_names",
            field=models.CharField(
                blank=True,
                help_text="For search. Separate with spaces.",
                max_length=300,
                verbose_name="other spellings",
            ),
        ),
        migrations.AddField(
            model_name="retailer",
            name="sold_by_operator",
            field=models.BooleanField(
                default=False,
                help_text="Its plans show our phone number, and can be applied for at the desk. This never affects a rank or the verdict.",
                verbose_name="we sell its plans",
            ),
        ),
        migrations.AlterField(
            model_name="discount",
            name="stay_months",
            field=models.PositiveSmallIntegerField(
                blank=True,
                help_text="Blank means no clawback.",
                null=True,
                verbose_name="stay that ends the clawback (months)",
            ),
        ),
        migrations.AlterField(
            model_name="retailer",
            name="fuel_scheme",
            field=models.SlugField(
                blank=True,
                help_text="Blank means unknown; none means no fuel adjustment.",
                verbose_name="fuel formula scheme",
            ),
        ),
        migrations.AddConstraint(
            model_name="fuelformula",
            constraint=models.UniqueConstraint(
                fields=("scheme", "area", "part", "from_bill"), name="fuelformula_is_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="fuelformula",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        django.db.models.lookups.Exact(
                            django.db.models.functions.text.Length("from_bill"), 7
                        ),
                        django.db.models.lookups.Exact(
                            django.db.models.functions.text.Substr("from_bill", 1, 2), "20"
                        ),
                        django.db.models.lookups.In(
                            django.db.models.functions.text.Substr("from_bill", 5, 3),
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
                    ("from_bill", ""),
                    _connector="OR",
                ),
                name="fuelformula_from_bill_is_month",
            ),
        ),
        migrations.AddConstraint(
            model_name="ratetable",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("basic_10a__gte", 0),
                    ("basic_15a__gte", 0),
                    ("basic_20a__gte", 0),
                    ("basic_30a__gte", 0),
                    ("basic_40a__gte", 0),
                    ("basic_50a__gte", 0),
                    ("basic_60a__gte", 0),
                    ("basic_per_unit__gte", 0),
                    ("basic_per_contract__gte", 0),
                    ("minimum_charge__gte", 0),
                    ("minimum_monthly__gte", 0),
                    ("tier1__gte", 0),
                    ("tier2__gte", 0),
                    ("tier3__gte", 0),
                    ("tier4__gte", 0),
                    ("tier5__gte", 0),
                    ("tier6__gte", 0),
                    ("tier7__gte", 0),
                    ("tier8__gte", 0),
                    ("tier9__gte", 0),
                    ("tier10__gte", 0),
                    ("tier11__gte", 0),
                    ("tier12__gte", 0),
                    ("summer__gte", 0),
                ),
                name="ratetable_not_negative",
            ),
        ),
        migrations.AddConstraint(
            model_name="ratetable",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        models.Q(("tier1_to__isnull", True), ("tier2__isnull", True)),
                        models.Q(("tier1_to__isnull", False), ("tier2__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier2_to__isnull", True), ("tier3__isnull", True)),
                        models.Q(("tier2_to__isnull", False), ("tier3__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier3_to__isnull", True), ("tier4__isnull", True)),
                        models.Q(("tier3_to__isnull", False), ("tier4__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier4_to__isnull", True), ("tier5__isnull", True)),
                        models.Q(("tier4_to__isnull", False), ("tier5__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier5_to__isnull", True), ("tier6__isnull", True)),
                        models.Q(("tier5_to__isnull", False), ("tier6__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier6_to__isnull", True), ("tier7__isnull", True)),
                        models.Q(("tier6_to__isnull", False), ("tier7__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier7_to__isnull", True), ("tier8__isnull", True)),
                        models.Q(("tier7_to__isnull", False), ("tier8__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier8_to__isnull", True), ("tier9__isnull", True)),
                        models.Q(("tier8_to__isnull", False), ("tier9__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier9_to__isnull", True), ("tier10__isnull", True)),
                        models.Q(("tier9_to__isnull", False), ("tier10__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier10_to__isnull", True), ("tier11__isnull", True)),
                        models.Q(("tier10_to__isnull", False), ("tier11__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(
                        models.Q(("tier11_to__isnull", True), ("tier12__isnull", True)),
                        models.Q(("tier11_to__isnull", False), ("tier12__isnull", False)),
                        _connector="OR",
                    ),
                    models.Q(("tier1_to__isnull", False), ("tier2_to__isnull", True), _connector="OR"),
                    models.Q(("tier2_to__isnull", False), ("tier3_to__isnull", True), _connector="OR"),
                    models.Q(("tier3_to__isnull", False), ("tier4_to__isnull", True), _connector="OR"),
                    models.Q(("tier4_to__isnull", False), ("tier5_to__isnull", True), _connector="OR"),
                    models.Q(("tier5_to__isnull", False), ("tier6_to__isnull", True), _connector="OR"),
                    models.Q(("tier6_to__isnull", False), ("tier7_to__isnull", True), _connector="OR"),
                    models.Q(("tier7_to__isnull", False), ("tier8_to__isnull", True), _connector="OR"),
                    models.Q(("tier8_to__isnull", False), ("tier9_to__isnull", True), _connector="OR"),
                    models.Q(("tier9_to__isnull", False), ("tier10_to__isnull", True), _connector="OR"),
                    models.Q(("tier10_to__isnull", False), ("tier11_to__isnull", True), _connector="OR"),
                    models.Q(("tier1_to__isnull", True), ("summer__isnull", True), _connector="OR"),
                ),
                name="ratetable_tiers_are_whole",
            ),
        ),
        migrations.AddConstraint(
            model_name="ratetable",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("tier1_to__gt", 0)),
                    models.Q(("tier1_to__gt", models.F("minimum_kwh"))),
                    ("tier2_to__gt", models.F("tier1_to")),
                    ("tier3_to__gt", models.F("tier2_to")),
                    ("tier4_to__gt", models.F("tier3_to")),
                    ("tier5_to__gt", models.F("tier4_to")),
                    ("tier6_to__gt", models.F("tier5_to")),
                    ("tier7_to__gt", models.F("tier6_to")),
                    ("tier8_to__gt", models.F("tier7_to")),
                    ("tier9_to__gt", models.F("tier8_to")),
                    ("tier10_to__gt", models.F("tier9_to")),
                    ("tier11_to__gt", models.F("tier10_to")),
                ),
                name="ratetable_tiers_rise",
            ),
        ),
    ]
