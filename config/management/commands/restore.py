from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, DataError, IntegrityError

from config import backup, startup


class Command(BaseCommand):
    help = "Replace all data with a backup's. What it replaces is first saved in the data folder."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            restored = backup.restore(Path(file))
        except backup.BadBackup as error:
            raise CommandError(f"{error} Nothing was changed.") from error
        except OSError as error:
            raise CommandError(f"{error.filename or file}: {error.strerror}. Nothing was changed.") from error
        except (DataError, IntegrityError) as error:
            raise CommandError(f"The database refused a row, so nothing was changed: {error}") from error
        except DatabaseError as error:
            raise CommandError(startup.unusable(error)) from error
        self.stdout.write(f"Restored {file} ({restored.contents}). Everyone has to sign in again.")
        if restored.copy:
            self.stdout.write(f"The data that it replaced is in {restored.copy}")
        if restored.quotes_only_in_copy:
            self.stdout.write(f"Quotes that are now only in that copy: {restored.quotes_only_in_copy:,}")
