/* Decodes a column of integers, reals, times or text. Begin at `decode_column`, at the end.
 *
 * layout/cells.py defines what is right. A reader here takes the usual spellings, and gives up on
 * anything else, valid or not: a word such as N/A, a leap second, text that is not ASCII.
 */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

/* ---- Steps through a cell. Each `take` moves past what it finds. ---- */

static inline bool take(Text *rest, unsigned char wanted) {
    if (rest->start == rest->stop || rest->start[0] != wanted) return false;
    rest->start++;
    return true;
}

/* Returns -1 or 1, or 0 if there is no sign. */
static inline int take_sign(Text *rest) {
    if (take(rest, '-')) return -1;
    return take(rest, '+') ? 1 : 0;
}

/* Any number of so many digits fits in 64 unsigned bits. */
#define MOST_DIGITS 19

/* Appends a run of digits to `number`, and returns their count. Past MOST_DIGITS it wraps round. */
static inline ptrdiff_t take_digits(Text *rest, uint64_t *number) {
    const unsigned char *first = rest->start;
    for (; rest->start < rest->stop && is_digit(rest->start[0]); rest->start++) {
        *number = *number * 10 + (uint64_t)(rest->start[0] - '0');
    }
    return rest->start - first;
}

/* Appends some bytes to `number`, and says whether all of them were digits. */
static inline bool append_digits(Text digits, uint64_t *number) {
    for (const unsigned char *byte = digits.start; byte < digits.stop; byte++) {
        if (!is_digit(*byte)) return false;
        *number = *number * 10 + (uint64_t)(*byte - '0');
    }
    return true;
}

/* ---- Integers ---- */

static ALWAYS_INLINE bool read_integer(Text cell, const Column *column, void *value) {
    Text digits = column->format.is_loose ? without_blanks(cell) : without_leading_blanks(cell);
    bool is_negative = take_sign(&digits) < 0;
    uint64_t magnitude = 0;
    if (length_of(digits) == 0 || length_of(digits) > MOST_DIGITS) return false;
    if (!append_digits(digits, &magnitude) || magnitude > INT64_MAX) return false;
    *(int64_t *)value = is_negative ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

/* ---- Reals ---- */

/* A real is its digits times a power of ten. For -12.345E+06 that is 12345 and 3. */
typedef struct {
    bool is_negative;
    Text mantissa; /* as it is spelled, without its sign */
    uint64_t digits;
    ptrdiff_t power;
} Real;

/* A double holds these exactly, as it does every integer up to 2**53. */
#define MOST_EXACT_POWER 22
#define MOST_EXACT_INTEGER (UINT64_C(1) << 53)
static const double POWERS_OF_TEN[MOST_EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

/* A mantissa that is longer than this is left to Python. */
#define LONGEST_MANTISSA 40

/* So is one with more digits than this before its point, as it may be an integer that is rounded. */
#define MOST_WHOLE_DIGITS 15

/* The C library rounds any digits rightly. It gets them with no decimal point, as the spelling of
 * that depends on the locale: 1.25 with the power -2 becomes "125e-0002". */
static bool convert_with_library(Text mantissa, ptrdiff_t power, bool is_negative, double *value) {
    if (length_of(mantissa) > LONGEST_MANTISSA) return false;
    Text rest = mantissa;
    uint64_t whole_part = 0;
    if (take_digits(&rest, &whole_part) > MOST_WHOLE_DIGITS) return false;
    char spelled[LONGEST_MANTISSA + sizeof "-e-0000"];
    char *next = spelled;
    *next++ = is_negative ? '-' : '+';
    for (const unsigned char *byte = mantissa.start; byte < mantissa.stop; byte++) {
        if (*byte != '.') *next++ = (char)*byte;
    }
    *next++ = 'e';
    *next++ = power < 0 ? '-' : '+';
    int magnitude = abs((int)power);
    for (int place = 1000; place > 0; place /= 10) { /* the power, in four digits */
        *next++ = (char)('0' + magnitude / place % 10);
    }
    *next = '\0';
    *value = strtod(spelled, NULL);
    return !isinf(*value);
}

static ALWAYS_INLINE bool convert_real(const Real *real, double *value) {
    bool has_exact_digits = length_of(real->mantissa) <= MOST_DIGITS &&
                            real->digits <= MOST_EXACT_INTEGER;
    bool has_exact_power = real->power >= -MOST_EXACT_POWER && real->power <= MOST_EXACT_POWER;
    /* One operation on two exact doubles rounds rightly, unless the processor keeps extra bits. */
    if (!has_exact_digits || !has_exact_power || FLT_EVAL_METHOD != 0) {
        return convert_with_library(real->mantissa, real->power, real->is_negative, value);
    }
    double digits = (double)(int64_t)real->digits;
    double magnitude = real->power < 0 ? digits / POWERS_OF_TEN[-real->power]
                                       : digits * POWERS_OF_TEN[real->power];
    *value = real->is_negative ? -magnitude : magnitude;
    return true;
}

/* Reads an exponent without its letter, such as +05, into the power. */
static inline bool add_exponent(Text exponent, Real *real) {
    bool is_negative = take_sign(&exponent) < 0;
    uint64_t size = 0;
    if (length_of(exponent) < 1 || length_of(exponent) > 3) return false;
    if (!append_digits(exponent, &size)) return false;
    real->power += is_negative ? -(ptrdiff_t)size : (ptrdiff_t)size;
    return true;
}

/* Reads blanks, a sign and a mantissa that ends with a point and so many decimals. */
static ALWAYS_INLINE bool parse_aligned(Text text, int decimals, Real *real) {
    if (length_of(text) <= decimals) return false;
    const unsigned char *point = text.stop - decimals - 1;
    if (*point != '.') return false;
    while (text.start[0] == ' ') text.start++; /* which ends at the point, if not before */
    bool is_negative = text.start[0] == '-';
    if (is_negative || text.start[0] == '+') text.start++;
    *real = (Real){.is_negative = is_negative, .mantissa = text, .power = -decimals};
    bool is_point_alone = length_of(text) <= 1;
    if (is_point_alone) return false;
    Text before_point = {text.start, point};
    Text after_point = {point + 1, text.stop};
    return append_digits(before_point, &real->digits) && append_digits(after_point, &real->digits);
}

/* Reads a real in any spelling, such as 7, -.5 or 1.5D-3. */
static ALWAYS_INLINE bool read_loose_real(Text cell, const Column *column, void *value) {
    (void)column;
    Text rest = without_blanks(cell);
    Real real = {.is_negative = take_sign(&rest) < 0};
    real.mantissa.start = rest.start;
    ptrdiff_t whole_digits = take_digits(&rest, &real.digits);
    ptrdiff_t decimals = take(&rest, '.') ? take_digits(&rest, &real.digits) : 0;
    if (whole_digits + decimals == 0) return false;
    real.mantissa.stop = rest.start;
    real.power = -decimals;
    if (length_of(rest) > 0) {
        bool has_letter =
            take(&rest, 'E') || take(&rest, 'e') || take(&rest, 'D') || take(&rest, 'd');
        if (!has_letter) return false;
        if (!add_exponent(rest, &real)) return false;
    }
    return convert_real(&real, value);
}

/* Reads a real as an F format spells it. */
static ALWAYS_INLINE bool read_fixed_real(Text cell, const Column *column, void *value) {
    Real real;
    if (parse_aligned(cell, column->format.decimals, &real)) return convert_real(&real, value);
    /* With no decimals, C leaves out the point. Reading an integer only checks that spelling. */
    int64_t integer;
    if (column->format.decimals > 0 || !read_integer(cell, column, &integer)) return false;
    return read_loose_real(cell, column, value);
}

/* Reads a real as an E or a D format spells it, such as -1.234e+05 or 0.123D-100. */
static ALWAYS_INLINE bool read_scientific_real(Text cell, const Column *column, void *value) {
    if (length_of(cell) < (ptrdiff_t)strlen(".0E+00")) return false;
    const unsigned char *sign = cell.stop - strlen("+00");
    if (is_digit(*sign)) sign--; /* as the exponent may have a third digit */
    const unsigned char *letter = sign - 1;
    bool is_e = *letter == 'E' || *letter == 'e';
    bool is_d = *letter == 'D' || *letter == 'd';
    if (!is_e && !(is_d && column->format.letter == 'D')) return false;
    if (*sign != '+' && *sign != '-') return false;

    Real real;
    if (!parse_aligned((Text){cell.start, letter}, column->format.decimals, &real)) return false;
    ptrdiff_t digits_before_point = length_of(real.mantissa) - column->format.decimals - 1;
    if (digits_before_point > 1) return false;
    return add_exponent((Text){sign, cell.stop}, &real) && convert_real(&real, value);
}

/* ---- Times ---- */

/* Takes exactly `count` digits. Returns their value, or -1 if they are not there. */
static inline int take_number(Text *rest, int count) {
    if (length_of(*rest) < count) return -1;
    int number = 0;
    for (int place = 0; place < count; place++) {
        if (!is_digit(rest->start[place])) return -1;
        number = number * 10 + (rest->start[place] - '0');
    }
    rest->start += count;
    return number;
}

static inline bool is_leap_year(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

/* Month 13 gives the length of the year. */
static inline int days_before_month(int year, int month) {
    static const int DAYS[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    return DAYS[month - 1] + (month > 2 && is_leap_year(year) ? 1 : 0);
}

static inline int days_before_year(int year) {
    int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400;
}

/* In YYYY-MM-DD this byte is a hyphen, and in YYYY-DDD it is not. */
#define SECOND_HYPHEN 7

/* Takes YYYY-MM-DD or YYYY-DDD, and gives the days since 1970. */
static inline bool take_date(Text *rest, int64_t *days) {
    bool has_month = rest->start[SECOND_HYPHEN] == '-';
    int year = take_number(rest, 4);
    if (year < 1 || !take(rest, '-')) return false;
    int month = has_month ? take_number(rest, 2) : 1;
    if (month < 1 || month > 12 || (has_month && !take(rest, '-'))) return false;
    int day = take_number(rest, has_month ? 2 : 3);
    int day_of_year = days_before_month(year, month) + day;
    int last_day = days_before_month(year, has_month ? month + 1 : 13); /* of the month or year */
    if (day < 1 || day_of_year > last_day) return false;
    *days = days_before_year(year) - days_before_year(1970) + day_of_year - 1;
    return true;
}

/* Takes HH, HH:MM, HH:MM:SS or HH:MM:SS.sss, and gives the ticks since midnight. */
static inline bool take_clock(Text *rest, int tick_decimals, int64_t *ticks) {
    int hour = take_number(rest, 2);
    bool has_minute = take(rest, ':');
    int minute = has_minute ? take_number(rest, 2) : 0;
    bool has_second = has_minute && take(rest, ':');
    int second = has_second ? take_number(rest, 2) : 0;
    if (hour < 0 || minute < 0 || second < 0) return false;
    if (hour > 23 || minute > 59 || second > 59) return false;

    /* The decimals are appended to the seconds, and then zeros, up to those of a tick. */
    uint64_t count = (uint64_t)(hour * 3600 + minute * 60 + second);
    ptrdiff_t decimals = has_second && take(rest, '.') ? take_digits(rest, &count) : 0;
    if (decimals > tick_decimals) return false;
    for (; decimals < tick_decimals; decimals++) count *= 10;
    *ticks = (int64_t)count;
    return true;
}

/* Two valid times have one shape if they agree in their length, their kind of date and their Z. */
static inline bool is_shaped_as_format(Text time, const Format *format) {
    if (length_of(time) != format->name_length) return false;
    bool same_date = (time.start[SECOND_HYPHEN] == '-') == (format->name[SECOND_HYPHEN] == '-');
    bool same_zone = (time.stop[-1] == 'Z') == (format->name[format->name_length - 1] == 'Z');
    return same_date && same_zone;
}

/* 64 bits of nanoseconds reach so many whole days to either side of 1970. */
#define MOST_NANOSECOND_DAYS 106750

/* The value counts ticks since 1970. As in NumPy, a tick is a day, a second, or its thousandth,
 * millionth or billionth part: the longest of those that holds the format's times. */
static ALWAYS_INLINE bool read_time(Text cell, const Column *column, void *value) {
    const Format *format = &column->format;
    Text rest = without_blanks(cell);
    if (length_of(rest) <= SECOND_HYPHEN) return false;
    if (!format->is_loose && !is_shaped_as_format(rest, format)) return false;
    bool has_clock = format->name_length > (ptrdiff_t)strlen("YYYY-MM-DDZ");
    int tick_decimals = (format->decimals + 2) / 3 * 3; /* rounded up to 0, 3, 6 or 9 */
    int64_t ticks_in_a_day = has_clock ? 86400 * (int64_t)POWERS_OF_TEN[tick_decimals] : 1;

    int64_t days, ticks = 0;
    if (!take_date(&rest, &days)) return false;
    if (has_clock && take(&rest, 'T') && !take_clock(&rest, tick_decimals, &ticks)) return false;
    take(&rest, 'Z');
    if (length_of(rest) > 0) return false;
    if (tick_decimals == MOST_TIME_DECIMALS && llabs(days) > MOST_NANOSECOND_DAYS) return false;
    *(int64_t *)value = days * ticks_in_a_day + ticks;
    return true;
}

/* ---- Text ---- */

/* The value is in NumPy's form: four bytes for each character, padded with zeros. A quotation mark
 * within the text is left to Python, as in a delimited row two of them may stand for one. */
static ALWAYS_INLINE bool read_text(Text cell, const Column *column, void *value) {
    uint32_t *characters = value;
    size_t room = (size_t)column->value_size / sizeof(uint32_t);
    Text text = without_blanks(cell);
    size_t length = (size_t)length_of(text);
    if (length > room) return false;
    memset(characters, 0, room * sizeof(uint32_t));
    bool is_plain = true;
    for (size_t index = 0; index < length; index++) {
        unsigned char byte = text.start[index];
        is_plain &= byte >= ' ' && byte <= '~' && byte != '"';
        characters[index] = byte;
    }
    return is_plain;
}

/* ---- Columns ---- */

/* Reads a cell into its place among the column's values. Returns false if it is not sure of it. */
typedef bool Reader(Text cell, const Column *column, void *value);

/* Each use of this gets its own copy of the loop, with the reader within it. */
static ALWAYS_INLINE ptrdiff_t decode_with(Reader read, Rows rows, Column column, Flags unsure) {
    ptrdiff_t unsure_count = 0;
    for (ptrdiff_t item = 0; item < column.items; item++) {
        int64_t place = column.places[item];
        if (!is_within_row(rows, place, column.width)) return OUT_OF_BOUNDS;
        for (ptrdiff_t row = 0; row < rows.count; row++) {
            Text cell;
            if (!find_cell(rows, row, place, column.width, &cell)) return OUT_OF_BOUNDS;
            bool is_readable = length_of(cell) <= column.width;
            if (column.format.is_quoted) {
                cell = without_blanks(cell);
                is_readable = is_readable && remove_quotes(&cell);
            }
            char *value = column.values + (row * column.items + item) * column.value_size;
            if (!is_readable || !read(cell, &column, value)) {
                unsure.first[row * unsure.row_step + item] = true;
                unsure_count++;
            }
        }
    }
    return unsure_count;
}

ptrdiff_t decode_column(Rows rows, Column column, Flags unsure) {
    char letter = column.format.letter;
    if (letter == 'A') return decode_with(read_text, rows, column, unsure);
    if (letter == 'I') return decode_with(read_integer, rows, column, unsure);
    if (letter == 'Y') return decode_with(read_time, rows, column, unsure);
    if (column.format.is_loose) return decode_with(read_loose_real, rows, column, unsure);
    if (letter == 'F') return decode_with(read_fixed_real, rows, column, unsure);
    return decode_with(read_scientific_real, rows, column, unsure);
}

bool rows_match(Rows rows, const unsigned char *pattern, const unsigned char *mask) {
    unsigned char differences = 0;
    for (ptrdiff_t index = 0; index < rows.count; index++) {
        const unsigned char *row = rows.content.start + index * rows.row_step;
        for (ptrdiff_t place = 0; place < rows.row_size; place++) {
            differences |= (unsigned char)((row[place] ^ pattern[place]) & mask[place]);
        }
    }
    return differences == 0;
}
