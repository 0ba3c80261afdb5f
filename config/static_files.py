"""Collects static files into the data folder, so that the installed package can be read-only."""

import hashlib
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.core.management import call_command
from whitenoise.compress import Compressor
from whitenoise.storage import CompressedManifestStaticFilesStorage

_UNUSED = ["*.map", "redoc.*"]


class HashedStorage(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    # Django's patterns less those for source maps, which are not collected.
    patterns = tuple(
        (files, tuple(rule for rule in rules if "sourceMappingURL" not in str(rule)))
        for files, rules in CompressedManifestStaticFilesStorage.patterns
    )

    def create_compressor(self, **options: Any) -> Compressor:
        # Brotli would add many seconds to the first start, to save a few kB.
        return Compressor(use_brotli=False, **options)


def collect_if_changed() -> None:
    digest = hashlib.sha256()
    for finder in finders.get_finders():
        for name, storage in sorted(finder.list(_UNUSED), key=lambda found: found[0]):
            digest.update(name.encode() + Path(storage.path(name)).read_bytes())
    root = Path(settings.STATIC_ROOT)
    stamp = root / f".collected-{digest.hexdigest()[:16]}"
    if not stamp.exists():
        for old in root.glob(".collected-*"):
            old.unlink()
        call_command("collectstatic", interactive=False, ignore_patterns=_UNUSED, verbosity=0)
        stamp.touch()
