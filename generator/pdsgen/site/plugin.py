"""An MkDocs plugin that adds each generated package's pages and JSON Schemas to a site."""

from pathlib import Path
from typing import Any

from mkdocs.config import base, config_options
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin
from mkdocs.structure.files import File, Files

from ..emit.docs import PAGES
from ..emit.tree import read_manifest

_STYLE = "assets/pdsgen.css"


class Settings(base.Config):  # type: ignore[no-untyped-call]
    out = config_options.Dir(exists=True, default="generated")


class GeneratedDocs(BasePlugin[Settings]):  # type: ignore[no-untyped-call]
    """The files keep their places under `generated/`, so that their links hold here too."""

    def on_config(self, config: MkDocsConfig) -> None:
        try:
            self.packages = read_manifest(Path(self.config.out))
        except ValueError as error:
            raise PluginError(str(error)) from None
        config.extra_css.append(_STYLE)
        config.nav = list(config.nav or [])
        for package, entry in self.packages.items():
            pages = {title: f"docs/{package}/{page}.md" for page, title in PAGES.items()}
            own = [
                {title: f"generated/{path}"}
                for title, path in pages.items()
                if path in entry["files"]
            ]
            config.nav.append({package: own})

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        sources = {_STYLE: Path(__file__).with_name("site.css")}
        for entry in self.packages.values():
            shown = (name for name in entry["files"] if name.startswith(("docs/", "json-schema/")))
            sources |= {f"generated/{name}": Path(self.config.out, name) for name in shown}
        for uri, path in sources.items():
            files.append(File.generated(config, uri, abs_src_path=str(path)))

    def on_page_markdown(self, markdown: str, /, **kwargs: Any) -> str:
        """On a git host the manual lies beside `generated/`; in the site it lies around it."""
        return markdown.replace("](../generated/", "](generated/")
