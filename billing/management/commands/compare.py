import json
from argparse import ArgumentParser
from typing import Any
from unicodedata import east_asian_width

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from billing.api.answer import answer
from billing.api.schema import PARAMETERS, REPEATED
from billing.catalogue import current_catalogue
from billing.engine import Comparison, PlanResult, compare
from billing.query import QueryForm
from billing.wording import current_contract, labels, notices, totals, verdict

FLAGS = ("long_term", "current_long_term", "paper", "waived", "detail")


class Command(BaseCommand):
    help = "Print what each plan costs from sign-up to leaving."

    def add_arguments(self, parser: ArgumentParser) -> None:
        for name, description in PARAMETERS.items():
            how: dict[str, Any] = {"nargs": "?", "const": "1"} if name in FLAGS else {}
            action = "append" if name in REPEATED else "store"
            parser.add_argument(_flag(name), action=action, help=description, **how)
        parser.add_argument("--json", action="store_true", help="Print the API's answer.")
        parser.add_argument("--lang", choices=["ja", "en"], default="ja", help="The language of the output.")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["lang"]):
            given = {name: options[name] for name in PARAMETERS if options[name] is not None}
            form = QueryForm(given, catalogue=current_catalogue(), today=timezone.localdate())
            if not form.is_valid():
                if options["json"]:
                    self.stdout.write(json.dumps({"errors": form.messages}, ensure_ascii=False))
                problems = [f"{_flag(name)}: {' '.join(texts)}" for name, texts in form.messages.items()]
                raise CommandError("\n".join(problems), returncode=2)
            comparison = compare(form.catalogue, form.query)
            if options["json"]:
                self.stdout.write(json.dumps(answer(form, comparison), ensure_ascii=False))
            else:
                self._print_conditions(form, comparison)
                self._print_verdict(comparison)
                self._print(comparison, detail=form.cleaned_data["detail"])

    def _print_conditions(self, form: QueryForm, comparison: Comparison) -> None:
        if form.place:
            self.stdout.write(f"〒{form.place.postal_code} {form.place.name}")
        self.stdout.write(f"{form.conditions} / {labels.name(comparison.stay.scenario)}")
        if form.found_line:
            self.stdout.write(form.found_line)

    def _print_verdict(self, comparison: Comparison) -> None:
        advice, move = verdict.advice(comparison), comparison.verdict.move
        lines = ["", *(current_contract.leaving_lines(comparison.leaving) if comparison.leaving else ())]
        lines += [advice.message, *(f"- {fact}" for fact in advice.facts)]
        if differs := verdict.table_differs(comparison):
            lines.append(differs)
        if move:
            lines += [*verdict.how_to_switch(move), *filter(None, [move.plan.retailer.terms_url])]
        lines += [notice.message for notice in notices.answer_notices(comparison)]
        self.stdout.write("\n".join(lines))

    def _print(self, comparison: Comparison, *, detail: bool) -> None:
        for heading, is_ranked in ((_("Ranked plans"), True), (_("Plans without a rank"), False)):
            if results := [result for result in comparison.plans if bool(result.rank) == is_ranked]:
                columns = [
                    _("Monthly average"),
                    _("Upfront fee"),
                    _("Clawback"),
                    _("Cancellation cost"),
                    *[_("Current plan's exit fee")] * (comparison.costing.switching != 0),
                    _("Total"),
                ]
                self.stdout.write(f"\n{heading}\n{_row(columns)}")
                for result in results:
                    self._print_plan(comparison, result, detail=detail)
        if asked := comparison.query.plans:
            for refusal in notices.refusals(comparison, (*asked, comparison.query.offer_plan)):
                self.stdout.write(refusal)

    def _print_plan(self, comparison: Comparison, result: PlanResult, *, detail: bool) -> None:
        cost = result.cost
        figures = [cost.average_bill, cost.upfront, cost.clawback, cost.cancellation]
        figures += [*[cost.switching] * (comparison.costing.switching != 0), cost.total]
        self.stdout.write(f"{result.rank or '-':>2} {labels.plan_title(result)} ({result.plan.slug})")
        self.stdout.write(_row([labels.yen(figure) for figure in figures]))
        told = [*notices.cost_notices(comparison, cost), *notices.plan_notices(result.plan)]
        for notice in (*told, *notices.add_on_notices(result.plan, comparison.query)):
            self.stdout.write(f"     {notice.message}")
        if not result.rank and result.bills_saving is not None:
            self.stdout.write(f"     {totals.bills_alone(comparison, result.bills_saving)}")
        if cost.market_exposure:
            self.stdout.write(f"     {labels.LINES['market']}: {labels.signed_yen(cost.market_exposure)}")
        if detail and cost.ledger:
            for position, month in enumerate(comparison.stay.months):
                lines = cost.ledger.lines(position).items()
                parts = [
                    f"{labels.LINES[name]} {labels.number(labels.exact(amount))}" for name, amount in lines
                ]
                bill = labels.yen(cost.ledger.bills[position])
                self.stdout.write(f"     {labels.month(month)} {bill}: {' / '.join(parts)}")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _row(cells: list[str]) -> str:
    """Right-aligned; a Japanese character takes two columns."""
    widths = [sum(1 + (east_asian_width(letter) in "WF") for letter in cell) for cell in cells]
    return "".join(" " * max(19 - width, 1) + cell for cell, width in zip(cells, widths, strict=True))
