/* What the parts of the kernel share.
 *
 * cells.c decodes a column, lines.c splits lines into fields, shapes.c counts the cells that are
 * alike, and module.c offers all three to Python. None of them knows of labels. Only module.c
 * touches a Python object.
 */
#ifndef PDSGEN_KERNEL_H
#define PDSGEN_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __GNUC__
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE inline
#endif

/* Some bytes, from `start` up to but not including `stop`. */
typedef struct {
    const unsigned char *start;
    const unsigned char *stop;
} Text;

/* How a column spells its values. It mirrors `Cell` in layout/cells.py. */
typedef struct {
    const char *name; /* such as A8, I6, F8.2, E10.3, D23.16 or YYYY-DDDTHH:MM */
    ptrdiff_t name_length;
    char letter; /* the first of the name, which tells the kind of value */
    int decimals;
    int is_loose;  /* any spelling of the kind is read, and not only the format's */
    int is_quoted; /* the value stands between quotation marks */
} Format;

#define MOST_TIME_DECIMALS 9

/* The rows to decode. Fixed-width ones lie `row_step` bytes apart. Delimited ones have the
 * offsets of their fields in `starts` and `stops`. */
typedef struct {
    Text content;
    ptrdiff_t count;
    ptrdiff_t row_step;
    ptrdiff_t row_size; /* in bytes, or for delimited rows in fields */
    const int64_t *starts, *stops;
} Rows;

/* A column to decode, and where its results go. */
typedef struct {
    Format format;
    ptrdiff_t width; /* of a cell; a delimited field that is longer is not read */
    ptrdiff_t items;
    const int64_t *places; /* the byte, or the field, of each item in a row */
    char *values;          /* rows by items */
    ptrdiff_t value_size;
} Column;

/* What a function returns for an offset that lies outside its buffer. */
#define OUT_OF_BOUNDS (-1)

/* A flag for each item of a column, in each row. */
typedef struct {
    char *first;
    ptrdiff_t row_step;
} Flags;

/* Fills the column's values, flags the cells that it is not sure of, and returns their number. */
ptrdiff_t decode_column(Rows rows, Column column, Flags unsure);

/* Says whether fixed-width rows have the bits of `pattern` wherever `mask` has a bit set. */
bool rows_match(Rows rows, const unsigned char *pattern, const unsigned char *mask);

/* The `count` lines of `content`. The three arrays are to be filled, with an entry for each. */
typedef struct {
    Text content;
    unsigned char end; /* the last byte of a line end */
    ptrdiff_t count;
    int64_t *starts, *stops;
    int64_t *field_counts;
} Lines;

/* Where the fields of whole lines go. Each array has `count` entries for each of `room` lines. */
typedef struct {
    ptrdiff_t room, count;
    int64_t *starts, *stops;
    unsigned char *is_quoted;
} Fields;

/* Places the lines, and the fields of those that are whole. Returns how many are whole. */
ptrdiff_t split_lines(Lines lines, unsigned char delimiter, Fields fields);

/* Cells that have the same text, or the same shape. `count` is NULL until there is one. */
typedef struct {
    Text first;
    ptrdiff_t first_digit; /* its place in each of the cells, or their length if they have none */
    int64_t *count;
} Group;

/* Gives the first cell of each group the group's size in `counts`, and the others 0. Each row is
 * one cell. `groups` is an empty table with more entries than there are cells. Returns false if a
 * cell lies outside the content. */
bool count_groups(Rows cells, bool by_shape, Group *groups, size_t size, int64_t *counts);

static inline bool is_digit(unsigned char byte) { return byte >= '0' && byte <= '9'; }

static inline ptrdiff_t length_of(Text text) { return text.stop - text.start; }

static inline Text without_leading_blanks(Text text) {
    while (text.start < text.stop && text.start[0] == ' ') text.start++;
    return text;
}

static inline Text without_blanks(Text text) {
    text = without_leading_blanks(text);
    while (text.start < text.stop && text.stop[-1] == ' ') text.stop--;
    return text;
}

/* Takes off the quotation marks around some text, and says whether it had them. */
static inline bool remove_quotes(Text *text) {
    if (length_of(*text) < 2 || text->start[0] != '"' || text->stop[-1] != '"') return false;
    text->start++;
    text->stop--;
    return true;
}

static inline bool is_within_row(Rows rows, int64_t place, ptrdiff_t width) {
    bool is_fixed_width = rows.starts == NULL;
    ptrdiff_t cell_size = is_fixed_width ? width : 1; /* in bytes, or else in fields */
    return place >= 0 && place <= rows.row_size - cell_size;
}

/* Finds the cell at a place within a row. Returns false if a field lies outside the content. */
static inline bool find_cell(Rows rows, ptrdiff_t row, int64_t place, ptrdiff_t width, Text *cell) {
    if (rows.starts == NULL) {
        cell->start = rows.content.start + row * rows.row_step + place;
        cell->stop = cell->start + width;
        return true;
    }
    int64_t start = rows.starts[row * rows.row_size + place];
    int64_t stop = rows.stops[row * rows.row_size + place];
    if (start < 0 || start > stop || stop > length_of(rows.content)) return false;
    *cell = (Text){rows.content.start + start, rows.content.start + stop};
    return true;
}

#endif
