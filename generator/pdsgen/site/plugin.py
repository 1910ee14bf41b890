"""An MkDocs plugin that adds each generated package's pages and JSON Schemas to a site."""

from pathlib import Path
from typing import Any

from mkdocs.config import base, config_options
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin, get_plugin_logger
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from ..emit.tree import read_manifest
from .pages import STYLE_SHEET, build_menu, find_site_files, redirect_links
from .pdfs import make_pdfs


class Settings(base.Config):  # type: ignore[no-untyped-call]
    out = config_options.Dir(exists=True, default="generated")
    """The folder that `pdsgen generate` wrote."""


class GeneratedDocs(BasePlugin[Settings]):  # type: ignore[no-untyped-call]
    """MkDocs calls these methods in this order, as it builds a site."""

    def on_config(self, config: MkDocsConfig) -> None:
        try:
            self.packages = read_manifest(Path(self.config.out))
        except ValueError as error:
            raise PluginError(str(error)) from None
        config.extra_css.append(STYLE_SHEET)
        users_menu = config.nav or []
        config.nav = [*users_menu, *build_menu(self.packages)]

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        site_files = find_site_files(Path(self.config.out), self.packages)
        for uri, path in site_files.items():
            files.append(File.generated(config, uri, abs_src_path=str(path)))

        self.pdfs = make_pdfs(site_files)
        for uri, content in self.pdfs.contents.items():
            files.append(File.generated(config, uri, content=content))
        for warning in self.pdfs.warnings:
            # It is logged as information, because a logged warning would fail a strict build.
            get_plugin_logger(__name__).info(warning)

    def on_page_markdown(self, markdown: str, /, *, page: Page, **kwargs: Any) -> str:
        return self.pdfs.add_links(page.file.src_uri, redirect_links(markdown))
