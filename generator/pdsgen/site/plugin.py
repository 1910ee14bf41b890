"""An MkDocs plugin that adds each generated package's pages and JSON Schemas to a site."""

from pathlib import Path
from typing import Any

from mkdocs.config import base, config_options
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin
from mkdocs.structure.files import File, Files

from ..emit.tree import read_manifest
from .pages import STYLE, navigation, relinked, site_files


class Settings(base.Config):  # type: ignore[no-untyped-call]
    out = config_options.Dir(exists=True, default="generated")


class GeneratedDocs(BasePlugin[Settings]):  # type: ignore[no-untyped-call]
    def on_config(self, config: MkDocsConfig) -> None:
        try:
            self.packages = read_manifest(Path(self.config.out))
        except ValueError as error:
            raise PluginError(str(error)) from None
        config.extra_css.append(STYLE)
        config.nav = [*(config.nav or []), *navigation(self.packages)]

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        for uri, path in site_files(Path(self.config.out), self.packages).items():
            files.append(File.generated(config, uri, abs_src_path=str(path)))

    def on_page_markdown(self, markdown: str, /, **kwargs: Any) -> str:
        return relinked(markdown)
