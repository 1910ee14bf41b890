/* The kernel as Python sees it. _kernel.pyi describes the arguments of its functions.
 *
 * Each function checks every size that it is given, releases the GIL, and fills the caller's
 * arrays. It keeps no memory once it returns.
 */
#define Py_LIMITED_API 0x030B0000 /* one build serves Python 3.11 and later */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <string.h>

#include "kernel.h"

enum { OFFSET_SIZE = 8, NUMBER_SIZE = 8, CHARACTER_SIZE = 4 };

static bool refuse(const char *cause) {
    PyErr_SetString(PyExc_ValueError, cause);
    return false;
}

/* Whether a buffer is an aligned array of `rows` times `columns` entries of `size` bytes. */
static bool is_array_of(const Py_buffer *array, Py_ssize_t rows, Py_ssize_t columns,
                        Py_ssize_t size) {
    if (rows < 0 || columns < 1 || size < 1) return false;
    if (rows == 0) return array->len == 0;
    uintptr_t alignment = size == NUMBER_SIZE ? _Alignof(int64_t) : _Alignof(uint32_t);
    if (size > 1 && (uintptr_t)array->buf % alignment != 0) return false;
    /* Dividing first keeps the product from overflowing. */
    return array->len / size / columns == rows && rows * columns * size == array->len;
}

/* ---- Decoding ---- */

/* A column, with the two buffers that it points into. */
typedef struct {
    Column column;
    Py_buffer places, values;
} HeldColumn;

static bool parse_column(PyObject *given, HeldColumn *held) {
    Column *column = &held->column;
    Format *format = &column->format;
    Py_ssize_t width, value_size;
    if (!PyTuple_Check(given)) return refuse("a column must be a tuple");
    /* The letters give the types: s is text, i an int, p a flag, n a size, y* a buffer to read, and
     * w* a buffer to fill. */
    if (!PyArg_ParseTuple(given, "sippny*w*n", &format->name, &format->decimals, &format->is_loose,
                          &format->is_quoted, &width, &held->places, &held->values, &value_size)) {
        return false;
    }
    format->name_length = (ptrdiff_t)strlen(format->name);
    format->letter = format->name[0];
    column->width = width;
    column->items = held->places.len / OFFSET_SIZE;
    column->places = held->places.buf;
    column->values = held->values.buf;
    column->value_size = value_size;
    return true;
}

static bool check_column(const HeldColumn *held, Py_ssize_t row_count) {
    const Column *column = &held->column;
    const Format *format = &column->format;
    int most_decimals = format->letter == 'Y' ? MOST_TIME_DECIMALS : INT_MAX;
    if (format->decimals < 0 || format->decimals > most_decimals) return refuse("no such format");
    if (column->width < 0) return refuse("a width is negative");
    bool is_size_right = format->letter == 'A' ? column->value_size % CHARACTER_SIZE == 0
                                               : column->value_size == NUMBER_SIZE;
    if (!is_size_right) return refuse("the values are not of the format's size");
    if (!is_array_of(&held->places, 1, column->items, OFFSET_SIZE)) {
        return refuse("no places are given");
    }
    if (!is_array_of(&held->values, row_count, column->items, column->value_size)) {
        return refuse("the values do not match the rows");
    }
    return true;
}

/* `unsure` has `cells` flags for each row, with the columns' items side by side. */
static Py_ssize_t decode_columns(Rows rows, const HeldColumn *columns, Py_ssize_t count,
                                 char *unsure, Py_ssize_t cells) {
    Py_ssize_t total = 0;
    for (Py_ssize_t index = 0; index < count && rows.count > 0; index++) {
        Flags flags = {unsure, cells};
        Py_ssize_t unsure_count = decode_column(rows, columns[index].column, flags);
        if (unsure_count == OUT_OF_BOUNDS) return OUT_OF_BOUNDS;
        total += unsure_count;
        unsure += columns[index].column.items;
    }
    return total;
}

/* What both kinds of row share. `given` is a tuple of columns. */
static PyObject *decode_rows(Rows rows, PyObject *given, const Py_buffer *unsure) {
    Py_ssize_t count = PyTuple_Size(given);
    HeldColumn *columns = PyMem_Calloc((size_t)count, sizeof(HeldColumn));
    if (columns == NULL) return PyErr_NoMemory();

    Py_ssize_t parsed_count = 0, cells = 0, unsure_count = 0;
    while (parsed_count < count) {
        HeldColumn *newest = &columns[parsed_count];
        if (!parse_column(PyTuple_GetItem(given, parsed_count), newest)) break;
        parsed_count++; /* from now on its buffers must be released */
        if (!check_column(newest, rows.count)) break;
        cells += newest->column.items;
    }
    if (!PyErr_Occurred() && count > 0 && !is_array_of(unsure, rows.count, cells, 1)) {
        refuse("the flags do not match the cells");
    }
    if (!PyErr_Occurred()) {
        Py_BEGIN_ALLOW_THREADS
        unsure_count = decode_columns(rows, columns, count, unsure->buf, cells);
        Py_END_ALLOW_THREADS
        if (unsure_count == OUT_OF_BOUNDS) refuse("a cell lies outside the rows");
    }

    for (Py_ssize_t index = 0; index < parsed_count; index++) {
        PyBuffer_Release(&columns[index].places);
        PyBuffer_Release(&columns[index].values);
    }
    PyMem_Free(columns);
    return PyErr_Occurred() ? NULL : PyLong_FromSsize_t(unsure_count);
}

static Text text_of(const Py_buffer *buffer) {
    const unsigned char *start = buffer->buf;
    return (Text){start, start + buffer->len};
}

/* Takes a matrix of bytes as fixed-width rows. On success, the caller must release `matrix`. */
static bool hold_rows(PyObject *given, Py_buffer *matrix, Rows *rows) {
    if (PyObject_GetBuffer(given, matrix, PyBUF_STRIDES) != 0) return false;
    bool is_matrix = matrix->ndim == 2 && matrix->itemsize == 1 && matrix->strides != NULL;
    bool has_unbroken_rows =
        is_matrix && (matrix->strides[1] == 1 || matrix->shape[1] <= 1 || matrix->len == 0);
    if (has_unbroken_rows) {
        *rows = (Rows){.content.start = matrix->buf, .count = matrix->shape[0],
                       .row_step = matrix->strides[0], .row_size = matrix->shape[1]};
        return true;
    }
    PyBuffer_Release(matrix);
    return refuse("the rows must be a matrix of bytes, with those of a row together");
}

static PyObject *decode_fixed(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *given_rows, *columns, *result = NULL;
    Py_buffer matrix, unsure;
    Rows rows;
    if (!PyArg_ParseTuple(arguments, "OO!w*", &given_rows, &PyTuple_Type, &columns, &unsure)) {
        return NULL;
    }
    if (hold_rows(given_rows, &matrix, &rows)) {
        result = decode_rows(rows, columns, &unsure);
        PyBuffer_Release(&matrix);
    }
    PyBuffer_Release(&unsure);
    return result;
}

static PyObject *match(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *given_rows;
    Py_buffer matrix, pattern, mask;
    Rows rows;
    bool do_match = false;
    if (!PyArg_ParseTuple(arguments, "Oy*y*", &given_rows, &pattern, &mask)) return NULL;
    if (hold_rows(given_rows, &matrix, &rows)) {
        if (pattern.len == rows.row_size && mask.len == rows.row_size) {
            Py_BEGIN_ALLOW_THREADS
            do_match = rows_match(rows, pattern.buf, mask.buf);
            Py_END_ALLOW_THREADS
        } else {
            refuse("the pattern and the mask must be as long as a row");
        }
        PyBuffer_Release(&matrix);
    }
    PyBuffer_Release(&pattern);
    PyBuffer_Release(&mask);
    return PyErr_Occurred() ? NULL : PyBool_FromLong(do_match);
}

static PyObject *decode_delimited(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *columns, *result = NULL;
    Py_buffer content, starts, stops, unsure;
    Py_ssize_t count, fields;
    if (!PyArg_ParseTuple(arguments, "y*(nn)y*y*O!w*", &content, &count, &fields, &starts, &stops,
                          &PyTuple_Type, &columns, &unsure)) {
        return NULL;
    }
    if (is_array_of(&starts, count, fields, OFFSET_SIZE) &&
        is_array_of(&stops, count, fields, OFFSET_SIZE)) {
        Rows rows = {.content = text_of(&content), .count = count, .row_size = fields,
                     .starts = starts.buf, .stops = stops.buf};
        result = decode_rows(rows, columns, &unsure);
    } else {
        refuse("the offsets do not match the rows");
    }
    PyBuffer_Release(&content);
    PyBuffer_Release(&starts);
    PyBuffer_Release(&stops);
    PyBuffer_Release(&unsure);
    return result;
}

/* ---- Splitting ---- */

static PyObject *split(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer content, line_starts, line_stops, counts, starts, stops, is_quoted;
    Py_ssize_t room, count, whole = OUT_OF_BOUNDS;
    char delimiter, line_end;
    if (!PyArg_ParseTuple(arguments, "y*ccw*w*w*(nn)w*w*w*", &content, &delimiter, &line_end,
                          &line_starts, &line_stops, &counts, &room, &count, &starts, &stops,
                          &is_quoted)) {
        return NULL;
    }
    Py_ssize_t line_count = counts.len / OFFSET_SIZE;
    bool lines_match = is_array_of(&line_starts, line_count, 1, OFFSET_SIZE) &&
                       is_array_of(&line_stops, line_count, 1, OFFSET_SIZE) &&
                       is_array_of(&counts, line_count, 1, OFFSET_SIZE);
    bool fields_match = is_array_of(&starts, room, count, OFFSET_SIZE) &&
                        is_array_of(&stops, room, count, OFFSET_SIZE) &&
                        is_array_of(&is_quoted, room, count, 1);
    if (lines_match && fields_match) {
        Lines lines = {.content = text_of(&content), .end = (unsigned char)line_end,
                       .count = line_count, .starts = line_starts.buf, .stops = line_stops.buf,
                       .field_counts = counts.buf};
        Fields fields = {.room = room, .count = count, .starts = starts.buf, .stops = stops.buf,
                         .is_quoted = is_quoted.buf};
        Py_BEGIN_ALLOW_THREADS
        whole = split_lines(lines, (unsigned char)delimiter, fields);
        Py_END_ALLOW_THREADS
    }
    Py_buffer *buffers[] = {&content, &line_starts, &line_stops, &counts,
                            &starts,  &stops,       &is_quoted,  NULL};
    for (Py_buffer **buffer = buffers; *buffer != NULL; buffer++) PyBuffer_Release(*buffer);
    if (whole == OUT_OF_BOUNDS) {
        refuse("the lines or their fields do not fit the arrays");
        return NULL;
    }
    return PyLong_FromSsize_t(whole);
}

/* ---- Counting ---- */

static PyObject *count_alike(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer content, starts, stops, counts;
    int by_shape;
    if (!PyArg_ParseTuple(arguments, "y*y*y*pw*", &content, &starts, &stops, &by_shape, &counts)) {
        return NULL;
    }
    Py_ssize_t count = counts.len / OFFSET_SIZE;
    size_t table_size = 2 * (size_t)count + 1; /* a half-empty table is quick to search */
    Group *groups = PyMem_Calloc(table_size, sizeof(Group));
    bool fits = is_array_of(&starts, count, 1, OFFSET_SIZE) &&
                is_array_of(&stops, count, 1, OFFSET_SIZE) &&
                is_array_of(&counts, count, 1, OFFSET_SIZE);
    if (groups == NULL) {
        PyErr_NoMemory();
    } else if (fits) {
        Rows cells = {.content = text_of(&content), .count = count, .row_size = 1,
                      .starts = starts.buf, .stops = stops.buf};
        Py_BEGIN_ALLOW_THREADS
        fits = count_groups(cells, by_shape, groups, table_size, counts.buf);
        Py_END_ALLOW_THREADS
    }
    if (!fits) refuse("the cells do not fit the content or the arrays");
    PyMem_Free(groups);
    Py_buffer *buffers[] = {&content, &starts, &stops, &counts, NULL};
    for (Py_buffer **buffer = buffers; *buffer != NULL; buffer++) PyBuffer_Release(*buffer);
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

/* ---- The module ---- */

static PyMethodDef FUNCTIONS[] = {
    {"decode_fixed", decode_fixed, METH_VARARGS, "Decode the cells of fixed-width rows."},
    {"decode_delimited", decode_delimited, METH_VARARGS, "Decode the fields of delimited rows."},
    {"rows_match", match, METH_VARARGS, "Compare some bytes of every row with a pattern."},
    {"split", split, METH_VARARGS, "Find the fields of delimited lines."},
    {"count_alike", count_alike, METH_VARARGS, "Count the cells of each text or shape."},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef MODULE = {
    PyModuleDef_HEAD_INIT,
    .m_name = "_kernel",
    .m_doc = "Decodes many cells at once.",
    .m_methods = FUNCTIONS,
};

PyMODINIT_FUNC PyInit__kernel(void) { return PyModuleDef_Init(&MODULE); }
