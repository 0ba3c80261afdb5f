"""Compiles message files, so that a machine needs no gettext tools."""

import os
from pathlib import Path

import polib


def compile_stale(root: Path) -> None:
    for source in root.rglob("*.po"):
        compiled = source.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_mtime:
            partial = source.with_suffix(f".{os.getpid()}.mo")
            polib.pofile(str(source)).save_as_mofile(str(partial))
            partial.replace(compiled)
