/* What the parts of the kernel share.
 *
 * cells.c reads one cell, lines.c finds the fields of one line, shapes.c finds the cells that one
 * is like, and module.c loops over them for Python. None of them knows of labels. Only module.c
 * touches a Python object.
 */
#ifndef PDSGEN_KERNEL_H
#define PDSGEN_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Marks a function that only the kernel calls, which spares it a jump through a table. */
#ifdef __GNUC__
#define INTERNAL __attribute__((visibility("hidden")))
#else
#define INTERNAL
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
    int decimals;
    int is_loose;  /* any spelling of the kind is read, and not only the format's */
    int is_quoted; /* the value stands between quotation marks */
} Format;

#define MOST_TIME_DECIMALS 9

/* Reads a cell into the `size` bytes at `value`. It returns false if it is not sure of the cell,
 * and the Python code then decides. */
INTERNAL bool read_cell(Text cell, const Format *format, void *value, size_t size);

/* Where the fields of one line go, as offsets from `origin`. Each array has `count` entries. */
typedef struct {
    const unsigned char *origin;
    int64_t count;
    int64_t *starts;
    int64_t *stops;
    unsigned char *is_quoted;
} Fields;

/* Finds the fields of a line that has no line end, and returns how many it has. */
INTERNAL int64_t split_line(Text line, unsigned char delimiter, const Fields *fields);

/* Cells that have the same text, or the same shape. `count` is NULL until there is one. */
typedef struct {
    Text first;
    int64_t *count;
} Group;

/* Finds a cell's group in a table of `size` groups, or else an empty one. There must be one. */
INTERNAL Group *find_group(Text cell, bool by_shape, Group *groups, size_t size);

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

#endif
