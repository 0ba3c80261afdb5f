from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection
from django.utils import timezone

from billing.desk.models import PERSONAL_FIELDS, Operator, Quote, ShortCode
from billing.desk.numbers import CODE_LIFE

LONGEST_DAYS = 36500


class Command(BaseCommand):
    help = "Erase customers' details, bills and notes from old quotes. The figures stay."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--days", type=int, help="keep this many days (default: as set in the admin)")
        parser.add_argument("--dry-run", action="store_true", help="count the quotes and change nothing")

    def handle(self, *_args: Any, days: int | None, dry_run: bool, **_options: Any) -> None:
        if days is None:
            days = Operator.current().retention_days
        if not 0 <= days <= LONGEST_DAYS:
            raise CommandError(f"--days must be from 0 to {LONGEST_DAYS}.")
        now = timezone.now()
        blank = dict.fromkeys(PERSONAL_FIELDS, "")
        quotes = Quote.objects.filter(created_at__lte=now - timedelta(days)).exclude(**blank)
        if dry_run:
            self.stdout.write(f"Quotes older than {days} days with personal details: {quotes.count()}")
            return
        erased = quotes.update(**blank, search_key="", ring_back_on=None, erased_at=now)
        # A code may hold bills too. One that is younger than the period, and still works, stays.
        codes, _by_model = ShortCode.objects.filter(
            expires_at__lte=max(now, now - timedelta(days) + CODE_LIFE)
        ).delete()
        if (erased or codes) and connection.vendor == "sqlite" and not connection.in_atomic_block:
            # Otherwise the old text lingers in the file's free pages and in its log.
            with connection.cursor() as cursor:
                cursor.execute("VACUUM")
                cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        self.stdout.write(f"Quotes older than {days} days whose personal details were erased: {erased}")
