"""Puts compiled translations, templates, static files and the catalogue into the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Assets(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        config = Path(self.root) / "config"
        runpy.run_path(str(config / "translations.py"))["compile_stale"](config / "locale")
        build_data["artifacts"].append("*.mo")
        for folder in ("templates", "static", "fixtures"):
            build_data["force_include"][folder] = f"config/assets/{folder}"
