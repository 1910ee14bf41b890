"""The Python package: a module each for names, label, catalog, table and product."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..runtime import __version__
from ..runtime.layout import Column, Keyword, Layout, TableLayout, names
from ..runtime.table import METHODS_THAT_COLUMNS_MAY_HIDE
from ..spec.identifiers import class_name
from ..spec.model import Spec
from . import wording
from .escape import docstring
from .history import History, columns_of, keywords_of, tables_of
from .literals import Call, Code, Printer, string
from .module import Field, Module, fitted_call, import_line, natural_order
from .rendering import notice, render

_VALUE_TYPES = {
    "text": "str",
    "integer": "int",
    "real": "float",
    "time": "np.datetime64",
    "list": "tuple[Any, ...]",
}
_CELL_TYPES = {"text": "str", "integer": "int", "real": "float", "time": "TimeLike"}
_ARRAY_TYPES = {
    "text": "np.str_",
    "integer": "np.int64",
    "real": "np.float64",
    "time": "np.datetime64",
}


def _by_revision(module: Module, spec: Spec, section: str) -> dict[str, tuple[Code, ...]]:
    constants = {
        each.newest.attribute: module.versions(each) for each in keywords_of(spec, section)
    }
    return {
        each.id: tuple(
            constants[keyword.attribute][each.id] for keyword in each.layout.sections[section]
        )
        for each in spec.revisions
    }


def _widest(history: History[Keyword]) -> Keyword:
    """The newest form of a keyword, as a real if it is one in any revision."""
    is_real = any(each.type == "real" for each in history.versions.values())
    return replace(history.newest, type="real") if is_real else history.newest


def _keyword_fields(module: Module, spec: Spec, section: str) -> list[Field]:
    return [
        module.field(
            each.newest.attribute,
            _VALUE_TYPES[_widest(each).type],
            wording.sentence(wording.keyword_facts(each.newest), each.changes),
            optional=section != "name" or not each.is_always,
        )
        for each in keywords_of(spec, section)
    ]


def _section(spec: Spec, section: str) -> str:
    module = Module(spec.runtime)
    lists = _by_revision(module, spec, section)
    shared = {
        revision: module.constant(each, f"since_{revision}") for revision, each in lists.items()
    }
    module.define(f"{section.upper()}_KEYWORDS: dict[str, tuple[Keyword, ...]]", shared)
    fields = _keyword_fields(module, spec, section)
    summary = (
        f"The values of a product's {section}.\n\n"
        f"A value is None if the {section} lacks it, gives it as UNK or N/A, or cannot be read."
    )
    doc = _class_doc(summary, (each.newest for each in keywords_of(spec, section)))
    return render(
        "python/section.py",
        spec,
        section=section,
        doc=doc,
        fields=fields,
        **module.context("Keyword"),
    )


def _class_doc(summary: str, members: Iterable[Keyword]) -> str:
    """`help` does not show the docstrings of attributes, so the class lists them again in brief."""
    lines = [
        f"    {each.attribute}{f' ({each.unit})' if each.unit else ''}: "
        + wording.sentence(each.description or each.name)
        for each in members
    ]
    return "\n".join([summary, "", "Attributes:", *lines]) if lines else summary


def _names(spec: Spec) -> str:
    module = Module(spec.runtime)
    parts: Mapping[str, Any] = _by_revision(module, spec, "name")
    namings = {
        each.id: module.constant(
            replace(each.layout.naming, parts=parts[each.id]), f"since_{each.id}"
        )
        for each in spec.revisions
    }
    module.define("NAMING", namings)
    histories = keywords_of(spec, "name")
    # A name turns any form of a time into its own, so its constructor takes more than it holds.
    parameters = [
        module.field(e.newest.attribute, argument_type(e.newest), "", not e.is_always)
        for e in histories
        if any(each.newest.type == "time" for each in histories)
    ]
    return render(
        "python/names.py",
        spec,
        parameters=parameters,
        fields=_keyword_fields(module, spec, "name"),
        doc=f"The parts of a name such as {spec.newest.sample.stem}: "
        f"{names.describe(spec.newest.layout.naming)}.",
        **module.context("BaseName", *["TimeLike"] * bool(parameters)),
    )


def _array_type(history: History[Column]) -> str:
    kinds = sorted(
        {
            "np.uint64"
            if column.kind == "integer" and column.cell.dtype.kind == "u"
            else _ARRAY_TYPES[column.kind]
            for column in history.versions.values()
        }
    )
    return f"NDArray[{' | '.join(kinds)}]"


def _parameter_type(history: History[Column]) -> str:
    kinds = sorted({_CELL_TYPES[column.kind] for column in history.versions.values()})
    return f"ColumnLike[{' | '.join(kinds)}{' | None' * (kinds != ['str'])}]"


def flags_of(spec: Spec, table: TableLayout) -> dict[str, History[Column]]:
    """The columns that have codes, by the name of the constant that lists them."""
    prefix = "" if table.attribute == "table" else f"{table.attribute}_"
    return {
        f"{prefix}{each.newest.attribute}_codes".upper(): each
        for each in columns_of(spec, table.name)
        if any(column.codes for column in each.versions.values())
    }


def _define_column(module: Module, history: History[Column], prefix: str) -> dict[str, Code]:
    """Define a constant for each form of a column. A description that forms share stands once."""
    distinct_forms = {repr(column): column for column in history.versions.values()}
    uses = Counter(column.description for column in distinct_forms.values())
    versions = {}
    for revision, column in history.versions.items():
        description: Any = column.description
        if description and uses[description] > 1:
            description = module.constant(description, f"{prefix}{column.attribute}_description")
        versions[revision] = replace(column, description=description)
    return module.versions(replace(history, versions=versions), prefix)


def _table_class(module: Module, spec: Spec, history: History[TableLayout]) -> dict[str, Any]:
    table = history.newest
    prefix = "" if table.attribute == "table" else f"{table.attribute}_"
    columns = columns_of(spec, table.name)
    constants = {each.newest.attribute: _define_column(module, each, prefix) for each in columns}
    layouts = {}
    for revision, each in history.versions.items():
        own: Any = tuple(constants[column.attribute][revision] for column in each.columns)
        shared: Any = module.constant(own, f"{prefix}columns_since_{revision}")
        layouts[revision] = module.constant(
            replace(each, columns=shared), f"{prefix}rows_since_{revision}"
        )
    module.define(f"{table.attribute.upper()}_LAYOUTS", layouts)
    for name, flag in flags_of(spec, table).items():
        module.define(name, {revision: dict(c.codes) for revision, c in flag.versions.items()})
        module.definitions.append(
            docstring(f"By revision: the name of each value of {flag.newest.name}.")
        )
    return {
        "name": class_name(table.attribute),
        "constant": f"{table.attribute.upper()}_LAYOUTS",
        "doc": wording.sentence(
            table.description or f"The rows of {table.name}, as an array for each column"
        ),
        "parameters": [
            module.field(each.newest.attribute, _parameter_type(each), "", not each.is_always)
            for each in columns
        ],
        "fields": [
            module.field(
                each.newest.attribute,
                _array_type(each),
                wording.sentence(wording.column_facts(each.newest), each.changes),
                optional=not each.is_always,
            )
            for each in columns
        ],
    }


def _tables(spec: Spec) -> str:
    module = Module(spec.runtime)
    classes = [_table_class(module, spec, each) for each in tables_of(spec)]
    parameter_types = ["ColumnLike"]
    if module.uses("TimeLike"):
        parameter_types.append("TimeLike")
    return render(
        "python/table.py",
        spec,
        classes=classes,
        methods=METHODS_THAT_COLUMNS_MAY_HIDE,
        typing_import=import_line(spec.runtime, parameter_types).replace("\n", "\n    "),
        **module.context("BaseTable"),
    )


def argument_type(keyword: Keyword, choices: Iterable[Any] = ()) -> str:
    literal = f"Literal[{', '.join(string(each) for each in choices if isinstance(each, str))}]"
    if keyword.type == "text" and literal != "Literal[]" and len(literal) < 50:
        return literal
    return "TimeLike" if keyword.type == "time" else _VALUE_TYPES[keyword.type]


def arguments_of(spec: Spec) -> list[tuple[str, History[Keyword]]]:
    """What `Product.create` takes besides tables: each section's free values."""
    return [
        (section, each)
        for section in spec.newest.layout.sections
        for each in keywords_of(spec, section)
        if any(keyword.is_free for keyword in each.versions.values())
    ]


def _product(spec: Spec) -> str:
    module, tables = Module(spec.runtime), tables_of(spec)
    has_catalog = any(each.layout.catalog for each in spec.revisions)
    module.define(
        "LAYOUTS", {each.id: _linked(module, each.layout, has_catalog) for each in spec.revisions}
    )
    arguments, values = [], dict[str, dict[str, Code]]()
    for section, history in arguments_of(spec):
        keyword, versions = _widest(history), history.versions.values()
        choices = (
            dict.fromkeys(c for each in versions for c in each.one_of)
            if all(e.one_of for e in versions)
            else {}
        )
        required = history.is_always and all(each.is_required for each in versions)
        doc = wording.sentence(wording.keyword_facts(keyword), history.changes)
        argument = module.field(
            keyword.attribute, argument_type(keyword, choices), doc, not required
        )
        arguments.append(argument)
        values.setdefault(section, {})[keyword.attribute] = Code(keyword.attribute)
    module.annotate("Self")
    chunk_type = module.annotate("Table" if len(tables) == 1 else "Any")
    classes = {"name": "Name", "label": "Label", **({"catalog": "Catalog"} if has_catalog else {})}
    classes |= {each.newest.attribute: class_name(each.newest.attribute) for each in tables}
    table_names = [class_name(each.newest.attribute) for each in tables]
    constants = [f"{each.newest.attribute.upper()}_LAYOUTS" for each in tables]
    source = module.printer.source
    return render(
        "python/product.py",
        spec,
        has_catalog=has_catalog,
        tables=[
            module.field(t.newest.attribute, class_name(t.newest.attribute), "", not t.is_always)
            for t in tables
        ],
        table_import=import_line(".table", table_names + constants),
        title=source(spec.newest.about.title, 4, 9),
        classes=source(
            Call("MappingProxyType", ({key: Code(name) for key, name in classes.items()},)), 4, 11
        ),
        arguments=arguments,
        chunk_type=chunk_type,
        table_values=source(
            {each.newest.attribute: Code(each.newest.attribute) for each in tables}, 12, 1
        ),
        values=source(values, 12, 1),
        newest=string(spec.newest.id),
        **module.context(
            "BaseArchive",
            "BaseProduct",
            "Report",
            *["TimeLike"] * module.uses("TimeLike"),
        ),
    )


def _linked(module: Module, layout: Layout, has_catalog: bool) -> Layout:
    """A layout that refers to the constants of the other modules."""
    key = f"[{string(layout.revision)}]"
    parts: dict[str, Any] = {
        "naming": Code(f"NAMING{key}"),
        "label": Code(f"LABEL_KEYWORDS{key}"),
        "tables": tuple(Code(f"{table.attribute.upper()}_LAYOUTS{key}") for table in layout.tables),
        "catalog": Code(f"CATALOG_KEYWORDS{key}") if has_catalog else (),
        "plot": module.constant(layout.plot, f"plot_since_{layout.revision}")
        if layout.plot
        else (),
        "pds4": module.constant(layout.pds4, f"pds4_since_{layout.revision}")
        if layout.pds4
        else None,
    }
    return replace(layout, **parts)


def emit_python(spec: Spec) -> dict[str, str]:
    has_catalog = any(each.layout.catalog for each in spec.revisions)
    tables = [class_name(each.newest.attribute) for each in tables_of(spec)]
    flags = [name for each in tables_of(spec) for name in flags_of(spec, each.newest)]
    public = [
        *(
            "Archive",
            "Entry",
            "Finding",
            "FormatError",
            "FormatWarning",
            "Label",
            "Name",
            "Product",
            "Report",
        ),
        *("read", "read_chunks", "read_label", "validate", *tables),
        *(["Catalog"] if has_catalog else []),
    ]
    label = next(iter(spec.newest.sample.files))
    files = {
        "__init__.py": render(
            "python/__init__.py",
            spec,
            has_catalog=has_catalog,
            runtime=import_line(
                spec.runtime, ["Entry", "Finding", "FormatError", "FormatWarning", "Report"]
            ),
            table_import=import_line(".table", tables + flags),
            public=[
                *sorted(["REVISIONS", *flags], key=natural_order),
                *sorted(public, key=natural_order),
            ],
            revisions=Printer().source(tuple(each.id for each in spec.revisions), 0, 12),
            doc=f"{wording.sentence(spec.newest.about.title)}\n\n"
            "Begin with `read`, `validate`, `Product.create` or `Archive`.",
        ),
        "__main__.py": render(
            "python/__main__.py",
            spec,
            call=fitted_call("cli.main(", ["Product", string(spec.command), string(label)], ")", 4),
        ),
        "names.py": _names(spec),
        "label.py": _section(spec, "label"),
        "table.py": _tables(spec),
        "product.py": _product(spec),
        "py.typed": f"# {notice(spec)}\n",
    }
    if not spec.is_standalone:
        files["_requires.py"] = render("python/requires.py", spec, version=__version__)
    return files | ({"catalog.py": _section(spec, "catalog")} if has_catalog else {})
