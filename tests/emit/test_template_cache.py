"""Compiled templates are kept between runs, and never change what a template gives."""

import shutil
import tempfile

import jinja2
import pytest
from pdsgen.emit.template_cache import keep_out_of_cache, open_template_cache


@pytest.fixture(autouse=True)
def temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def fill(source, text_filter=str.upper, **options):
    """Fill a template in a new environment, as a new run would."""
    environment = jinja2.Environment(
        loader=jinja2.DictLoader({"page": source}),
        bytecode_cache=open_template_cache(options),
        **options,
    )
    environment.filters["styled"] = keep_out_of_cache(text_filter)
    return environment.get_template("page").render()


def test_a_template_is_compiled_again_only_by_another_jinja(monkeypatch):
    fill("text")
    monkeypatch.delattr(jinja2.Environment, "compile")
    assert fill("text") == "text"
    monkeypatch.setattr(jinja2, "__version__", "99")
    with pytest.raises(AttributeError, match="compile"):
        fill("text")


def test_a_change_of_source_option_or_filter_takes_effect():
    assert fill("old") == "old"
    source = '{{ "New" | styled }}\n'
    assert fill(source) == "NEW"
    assert fill(source, text_filter=str.lower) == "new"
    assert fill(source, keep_trailing_newline=True) == "NEW\n"


def test_a_cached_file_that_is_cut_short_is_passed_over(tmp_path):
    fill("text")
    [cached] = tmp_path.rglob("*.cache")
    content = cached.read_bytes()
    for length in range(0, len(content), 10):
        cached.write_bytes(content[:length])
        assert fill("text") == "text"


def test_templates_work_where_no_cache_can_be_made(tmp_path):
    tmp_path.rmdir()
    assert fill("text") == "text"


def test_templates_work_where_the_cache_cannot_be_written(tmp_path):
    cache = open_template_cache({})
    shutil.rmtree(tmp_path)
    environment = jinja2.Environment(loader=jinja2.DictLoader({"a": "text"}), bytecode_cache=cache)
    assert environment.get_template("a").render() == "text"
