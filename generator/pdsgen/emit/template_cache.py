"""Keeps compiled templates between runs, because compiling them takes longer than filling them.

They lie in Jinja's folder within the system's temporary folder, which Jinja makes sure that only
this user can open. Jinja writes each file under another name and then renames it, so runs at the
same time never see half of one. A cache that cannot be read or written only makes a run slower.
"""

import pickle
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import jinja2
from jinja2.bccache import Bucket


class _TemplateCache(jinja2.FileSystemBytecodeCache):
    def __init__(self, options: Mapping[str, Any]) -> None:
        super().__init__(pattern="pdsgen-%s.cache")
        self.compiler = f"Python {sys.version}, Jinja {jinja2.__version__}, options {options}"

    def get_source_checksum(self, source: str) -> str:
        """Identify the compiler too. Jinja uses a cached template only if this is unchanged."""
        return super().get_source_checksum(f"{self.compiler}\n{source}")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def open_template_cache(options: Mapping[str, Any]) -> jinja2.BytecodeCache | None:
    """Return the cache for an environment with these options, or None if no folder is safe."""
    try:
        return _TemplateCache(options)
    except (OSError, RuntimeError):
        return None


def keep_out_of_cache(text_filter: Callable[..., str]) -> Callable[..., str]:
    """Make a filter run when a template is filled, and never when it is compiled.

    Jinja works out `{{ "a*b" | md }}` as it compiles, and the cache would keep that result after
    the filter had changed. It does not do so with a filter that asks for the context.
    """

    @jinja2.pass_context
    def run_filter(context: object, /, *arguments: Any, **keywords: Any) -> str:
        return text_filter(*arguments, **keywords)

    return run_filter
