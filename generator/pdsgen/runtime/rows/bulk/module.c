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

static bool refuse(const char *cause) {
    PyErr_SetString(PyExc_ValueError, cause);
    return false;
}

/* Whether a buffer is an aligned array of `rows` times `columns` entries of `size` bytes. */
static bool holds(const Py_buffer *array, Py_ssize_t rows, Py_ssize_t columns, Py_ssize_t size) {
    if (rows < 0 || columns < 1 || size < 1) return false;
    if (rows == 0) return array->len == 0;
    uintptr_t alignment = size == 1 ? 1 : size == 8 ? _Alignof(int64_t) : _Alignof(uint32_t);
    if ((uintptr_t)array->buf % alignment != 0) return false;
    /* Dividing first keeps the product from overflowing. */
    return array->len / size / columns == rows && rows * columns * size == array->len;
}

/* ---- Decoding ---- */

/* The rows to decode. Fixed-width ones lie `row_step` bytes apart. Delimited ones have the
 * offsets of their fields in `starts` and `stops`. */
typedef struct {
    Text content;
    Py_ssize_t count;
    Py_ssize_t row_step;
    Py_ssize_t row_size; /* in bytes, or for delimited rows in fields */
    const int64_t *starts, *stops;
} Rows;

typedef struct {
    Format format;
    Py_ssize_t width;  /* of a cell; a delimited field that is longer is not read */
    Py_buffer places;  /* the byte, or the field, of each item in a row */
    Py_buffer values;  /* to be filled: rows by items */
    Py_ssize_t value_size;
    Py_ssize_t items;
} Column;

static bool check_column(const Column *column, const Rows *rows) {
    const Format *format = &column->format;
    if (format->name_length < 1 || format->decimals < 0) return refuse("no such format");
    bool is_time = format->name[0] == 'Y';
    bool is_text = format->name[0] == 'A';
    if (is_time && format->decimals > MOST_TIME_DECIMALS) return refuse("no such time format");
    if (is_text ? column->value_size % 4 != 0 : column->value_size != 8) {
        return refuse("the values are not of the format's size");
    }
    if (!holds(&column->places, 1, column->items, sizeof(int64_t))) return refuse("no places");
    if (!holds(&column->values, rows->count, column->items, column->value_size)) {
        return refuse("the values do not match the rows");
    }
    return column->width >= 0 || refuse("a width is negative");
}

/* Finds a cell, and says whether it lies within the rows. */
static inline bool find_cell(const Rows *rows, Py_ssize_t row, int64_t place, Py_ssize_t width,
                             Text *cell) {
    int64_t start, stop;
    if (rows->starts == NULL) {
        if (place < 0 || place > rows->row_size - width) return false;
        start = row * rows->row_step + place;
        stop = start + width;
    } else {
        if (place < 0 || place >= rows->row_size) return false;
        start = rows->starts[row * rows->row_size + place];
        stop = rows->stops[row * rows->row_size + place];
        if (start < 0 || start > stop || stop > length_of(rows->content)) return false;
    }
    *cell = (Text){rows->content.start + start, rows->content.start + stop};
    return true;
}

#define OUTSIDE_THE_ROWS (-1)

/* Returns how many cells it is not sure of. It sets their flags in `unsure`, which has `cells`
 * flags for each row and a column's own items first. */
static Py_ssize_t decode_column(Rows rows, Column column, char *unsure, Py_ssize_t cells) {
    const int64_t *places = column.places.buf;
    char *value = column.values.buf;
    Py_ssize_t unsure_count = 0;
    for (Py_ssize_t row = 0; row < rows.count; row++) {
        for (Py_ssize_t item = 0; item < column.items; item++, value += column.value_size) {
            Text cell;
            if (!find_cell(&rows, row, places[item], column.width, &cell)) return OUTSIDE_THE_ROWS;
            bool fits = length_of(cell) <= column.width;
            if (!fits || !read_cell(cell, &column.format, value, (size_t)column.value_size)) {
                unsure[row * cells + item] = true;
                unsure_count++;
            }
        }
    }
    return unsure_count;
}

static Py_ssize_t decode_columns(const Rows *rows, const Column *columns, Py_ssize_t count,
                                 char *unsure, Py_ssize_t cells) {
    Py_ssize_t total = 0;
    for (Py_ssize_t index = 0; index < count && rows->count > 0; index++) {
        Py_ssize_t unsure_count = decode_column(*rows, columns[index], unsure, cells);
        if (unsure_count == OUTSIDE_THE_ROWS) return OUTSIDE_THE_ROWS;
        total += unsure_count;
        unsure += columns[index].items;
    }
    return total;
}

static bool parse_column(PyObject *given, Column *column) {
    Format *format = &column->format;
    if (!PyTuple_Check(given)) return refuse("a column must be a tuple");
    if (!PyArg_ParseTuple(given, "sippny*w*n", &format->name, &format->decimals, &format->is_loose,
                          &format->is_quoted, &column->width, &column->places, &column->values,
                          &column->value_size)) {
        return false;
    }
    format->name_length = (ptrdiff_t)strlen(format->name);
    column->items = column->places.len / (Py_ssize_t)sizeof(int64_t);
    return true;
}

/* What both kinds of row share. `given` is a tuple of columns. */
static PyObject *decode_rows(const Rows *rows, PyObject *given, const Py_buffer *unsure) {
    Py_ssize_t count = PyTuple_Size(given);
    Column *columns = PyMem_Calloc((size_t)count + 1, sizeof(Column));
    if (columns == NULL) return PyErr_NoMemory();

    Py_ssize_t parsed = 0, cells = 0, unsure_count = 0;
    while (parsed < count && parse_column(PyTuple_GetItem(given, parsed), &columns[parsed])) {
        const Column *column = &columns[parsed++];
        if (!check_column(column, rows)) break;
        cells += column->items;
    }
    if (!PyErr_Occurred() && count > 0 && !holds(unsure, rows->count, cells, 1)) {
        refuse("the flags do not match the cells");
    }
    if (!PyErr_Occurred()) {
        Py_BEGIN_ALLOW_THREADS
        unsure_count = decode_columns(rows, columns, count, unsure->buf, cells);
        Py_END_ALLOW_THREADS
        if (unsure_count == OUTSIDE_THE_ROWS) refuse("a cell lies outside the rows");
    }

    for (Py_ssize_t index = 0; index < parsed; index++) {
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

static PyObject *decode_fixed(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *given_rows, *columns, *result = NULL;
    Py_buffer matrix, unsure;
    if (!PyArg_ParseTuple(arguments, "OO!w*", &given_rows, &PyTuple_Type, &columns, &unsure)) {
        return NULL;
    }
    if (PyObject_GetBuffer(given_rows, &matrix, PyBUF_STRIDES) == 0) {
        bool is_matrix = matrix.ndim == 2 && matrix.itemsize == 1 && matrix.strides != NULL;
        if (is_matrix && (matrix.strides[1] == 1 || matrix.shape[1] <= 1 || matrix.len == 0)) {
            Rows rows = {.content.start = matrix.buf, .count = matrix.shape[0],
                         .row_step = matrix.strides[0], .row_size = matrix.shape[1]};
            result = decode_rows(&rows, columns, &unsure);
        } else {
            refuse("the rows must be a matrix of bytes, with those of a row together");
        }
        PyBuffer_Release(&matrix);
    }
    PyBuffer_Release(&unsure);
    return result;
}

static PyObject *decode_delimited(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *columns, *result = NULL;
    Py_buffer content, starts, stops, unsure;
    Py_ssize_t count, fields;
    if (!PyArg_ParseTuple(arguments, "y*(nn)y*y*O!w*", &content, &count, &fields, &starts, &stops,
                          &PyTuple_Type, &columns, &unsure)) {
        return NULL;
    }
    if (holds(&starts, count, fields, sizeof(int64_t)) &&
        holds(&stops, count, fields, sizeof(int64_t))) {
        Rows rows = {.content = text_of(&content), .count = count, .row_size = fields,
                     .starts = starts.buf, .stops = stops.buf};
        result = decode_rows(&rows, columns, &unsure);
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

/* Returns the number of whole lines. Their fields go into `fields`, one line after another, and
 * there is room for those of `room` lines. */
static Py_ssize_t split_lines(Text content, unsigned char delimiter, const int64_t *line_starts,
                              const int64_t *line_stops, Py_ssize_t lines, int64_t *counts,
                              Fields fields, Py_ssize_t room) {
    Py_ssize_t whole = 0;
    for (Py_ssize_t line = 0; line < lines; line++) {
        int64_t start = line_starts[line], stop = line_stops[line];
        if (start < 0 || start > stop || stop > length_of(content)) return OUTSIDE_THE_ROWS;
        if (whole == room) return OUTSIDE_THE_ROWS;
        Text text = {content.start + start, content.start + stop};
        int64_t found = split_line(text, delimiter, &fields);
        counts[line] = found;
        if (found == fields.count) { /* or else the next line takes its place */
            whole++;
            fields.starts += fields.count;
            fields.stops += fields.count;
            fields.is_quoted += fields.count;
        }
    }
    return whole;
}

static PyObject *split(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer content, line_starts, line_stops, counts, starts, stops, is_quoted;
    Py_ssize_t room, count, whole = OUTSIDE_THE_ROWS;
    char delimiter;
    if (!PyArg_ParseTuple(arguments, "y*cy*y*w*(nn)w*w*w*", &content, &delimiter, &line_starts,
                          &line_stops, &counts, &room, &count, &starts, &stops, &is_quoted)) {
        return NULL;
    }
    Py_ssize_t size = sizeof(int64_t), lines = counts.len / size;
    bool lines_match = holds(&line_starts, lines, 1, size) && holds(&line_stops, lines, 1, size) &&
                       holds(&counts, lines, 1, size);
    bool fields_match = holds(&starts, room, count, size) && holds(&stops, room, count, size) &&
                        holds(&is_quoted, room, count, 1);
    if (lines_match && fields_match) {
        Fields fields = {content.buf, count, starts.buf, stops.buf, is_quoted.buf};
        Py_BEGIN_ALLOW_THREADS
        whole = split_lines(text_of(&content), (unsigned char)delimiter, line_starts.buf,
                            line_stops.buf, lines, counts.buf, fields, room);
        Py_END_ALLOW_THREADS
    }
    Py_buffer *buffers[] = {&content, &line_starts, &line_stops, &counts,
                            &starts,  &stops,       &is_quoted,  NULL};
    for (Py_buffer **buffer = buffers; *buffer != NULL; buffer++) PyBuffer_Release(*buffer);
    if (whole == OUTSIDE_THE_ROWS) {
        refuse("the lines or their fields do not fit the arrays");
        return NULL;
    }
    return PyLong_FromSsize_t(whole);
}

/* ---- Counting ---- */

/* Says whether all the cells lay within the content. `groups` has more entries than cells. */
static bool count_groups(const Rows *cells, bool by_shape, Group *groups, size_t size,
                         int64_t *counts) {
    for (Py_ssize_t index = 0; index < cells->count; index++) {
        Text cell;
        if (!find_cell(cells, index, 0, 0, &cell)) return false;
        counts[index] = 0;
        Group *group = find_group(cell, by_shape, groups, size);
        if (group->count == NULL) *group = (Group){cell, &counts[index]};
        *group->count += 1;
    }
    return true;
}

static PyObject *count_alike(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer content, starts, stops, counts;
    int by_shape;
    if (!PyArg_ParseTuple(arguments, "y*y*y*pw*", &content, &starts, &stops, &by_shape, &counts)) {
        return NULL;
    }
    Py_ssize_t size = sizeof(int64_t), count = counts.len / size;
    size_t table_size = 2 * (size_t)count + 1; /* a half-empty table is quick to search */
    Group *groups = PyMem_Calloc(table_size, sizeof(Group));
    bool fits = holds(&starts, count, 1, size) && holds(&stops, count, 1, size) &&
                holds(&counts, count, 1, size);
    if (groups == NULL) {
        PyErr_NoMemory();
    } else if (fits) {
        Rows cells = {.content = text_of(&content), .count = count, .row_size = 1,
                      .starts = starts.buf, .stops = stops.buf};
        Py_BEGIN_ALLOW_THREADS
        fits = count_groups(&cells, by_shape, groups, table_size, counts.buf);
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
