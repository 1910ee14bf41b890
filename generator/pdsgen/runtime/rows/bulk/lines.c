/* Finds the fields of delimited lines, by the rules that fields.py gives. */
#include <string.h>

#include "kernel.h"

/* A blank as the delimiter stands for any run of white space. */
static inline bool is_white(unsigned char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r';
}

/* If a field opens with quoted text, returns the place after its closing mark, so that delimiters
 * within it are passed over. Otherwise returns the start of the field. */
static inline const unsigned char *skip_quoted(Text rest) {
    Text field = without_leading_blanks(rest);
    if (field.start == field.stop || field.start[0] != '"') return rest.start;
    for (const unsigned char *next = field.start + 1; next < field.stop && *next != '\r'; next++) {
        if (*next != '"') continue;
        bool is_doubled = next + 1 < field.stop && next[1] == '"';
        if (!is_doubled) return next + 1;
        next++;
    }
    return rest.start;
}

/* Offsets count from `origin`. A field past the wanted ones is not kept. */
static inline void keep_field(Text field, int64_t index, const unsigned char *origin,
                              Fields fields) {
    if (index >= fields.count) return;
    fields.is_quoted[index] = remove_quotes(&field);
    fields.starts[index] = field.start - origin;
    fields.stops[index] = field.stop - origin;
}

static int64_t split_at_white_space(Text rest, const unsigned char *origin, Fields fields) {
    for (int64_t field_count = 0;; field_count++) {
        while (rest.start < rest.stop && is_white(rest.start[0])) rest.start++;
        if (rest.start == rest.stop) return field_count;
        Text field = {rest.start, skip_quoted(rest)};
        while (field.stop < rest.stop && !is_white(field.stop[0])) field.stop++;
        keep_field(field, field_count, origin, fields);
        rest.start = field.stop;
    }
}

static int64_t split_at_delimiter(Text rest, unsigned char delimiter, const unsigned char *origin,
                                  Fields fields) {
    if (length_of(without_leading_blanks(rest)) == 0) return 0;
    int64_t field_count = 0;
    bool has_surplus_text = false;
    while (true) {
        Text field = {rest.start, skip_quoted(rest)};
        while (field.stop < rest.stop && field.stop[0] != delimiter) field.stop++;
        Text trimmed = without_blanks(field);
        keep_field(trimmed, field_count, origin, fields);
        field_count++;
        if (field_count > fields.count && length_of(trimmed) > 0) has_surplus_text = true;
        if (field.stop == rest.stop) break;
        rest.start = field.stop + 1;
    }
    /* Empty fields after the last wanted one do not count. */
    if (field_count > fields.count && !has_surplus_text) return fields.count;
    return field_count;
}

/* Takes the next line, and returns it without its line end. */
static inline Text take_line(Text *rest, unsigned char end) {
    const unsigned char *stop = memchr(rest->start, end, (size_t)length_of(*rest));
    Text line = {rest->start, stop == NULL ? rest->stop : stop};
    rest->start = stop == NULL ? rest->stop : stop + 1;
    /* A file that was converted twice ends its lines in CR CR LF. */
    for (int count = 0; count < 2 && length_of(line) > 0 && line.stop[-1] == '\r'; count++) {
        line.stop--;
    }
    return line;
}

ptrdiff_t split_lines(Lines lines, unsigned char delimiter, Fields fields) {
    const unsigned char *origin = lines.content.start;
    Text rest = lines.content;
    ptrdiff_t whole = 0;
    for (ptrdiff_t index = 0; index < lines.count; index++) {
        if (whole == fields.room) return OUT_OF_BOUNDS;
        Text line = take_line(&rest, lines.end);
        lines.starts[index] = line.start - origin;
        lines.stops[index] = line.stop - origin;
        int64_t field_count = delimiter == ' ' ? split_at_white_space(line, origin, fields)
                                         : split_at_delimiter(line, delimiter, origin, fields);
        lines.field_counts[index] = field_count;
        /* Only a whole line keeps its fields. Those of any other are overwritten by the next. */
        if (field_count == fields.count) {
            whole++;
            fields.starts += fields.count;
            fields.stops += fields.count;
            fields.is_quoted += fields.count;
        }
    }
    return whole;
}
