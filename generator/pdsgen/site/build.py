"""A site from an output folder alone, for users who have no MkDocs project."""

import logging
import tempfile
from pathlib import Path

from ..emit.escape import markdown, xml
from ..emit.tree import read_manifest
from ..runtime.base import require


def build_site(out: Path, site: Path, title: str) -> None:
    require("material")
    configs, commands, errors = map(
        require, ("mkdocs.config", "mkdocs.commands.build", "mkdocs.exceptions")
    )
    if not (packages := read_manifest(out)):
        raise ValueError(f"{out}: there is nothing generated here; run pdsgen generate first")
    # MkDocs empties the folder that it builds in.
    is_ours = (site / "assets" / "pdsgen.css").is_file()
    if (
        site.exists()
        and not is_ours
        and any(not path.name.startswith(".") for path in site.iterdir())
    ):
        raise ValueError(f"{site}: this folder holds other files; give a new or empty one")
    logging.basicConfig(format="%(message)s", level=logging.WARNING)
    with tempfile.TemporaryDirectory() as folder:
        links = [f"- [{markdown(name)}](generated/docs/{name}/index.md)" for name in packages]
        Path(folder, "index.md").write_text(
            "\n".join([f"# {markdown(title)}", "", *links, ""]), "utf-8"
        )
        try:
            config = configs.load_config(
                str(Path(__file__).with_name("base.yml")),
                site_name=xml(title),
                docs_dir=folder,
                site_dir=str(site.absolute()),
                nav=[{"Home": "index.md"}],
                plugins=["search", {"pdsgen": {"out": str(out.absolute())}}],
            )
            config.plugins.on_startup(command="build", dirty=False)
            commands.build(config)
        except errors.MkDocsException as error:
            raise ValueError(f"the site could not be built: {error}") from None
