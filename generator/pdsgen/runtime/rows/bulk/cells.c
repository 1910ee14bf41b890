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

/* Whether nothing follows a number. Only a loose format allows blanks there. */
static inline bool ends_number(Text rest, const Format *format) {
    return length_of(format->is_loose ? without_leading_blanks(rest) : rest) == 0;
}

/* ---- Integers ---- */

static inline bool read_integer(Text cell, const Format *format, int64_t *value) {
    Text rest = without_leading_blanks(cell);
    int sign = take_sign(&rest);
    uint64_t magnitude = 0;
    ptrdiff_t digits = take_digits(&rest, &magnitude);
    if (digits == 0 || digits > MOST_DIGITS || magnitude > INT64_MAX) return false;
    if (!ends_number(rest, format)) return false;
    *value = sign < 0 ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

/* ---- Reals ---- */

/* The parts of a real. For 12.345E+06 they are 12345, 2, true, 3, 'E', true, 2 and 6. */
typedef struct {
    uint64_t mantissa;
    ptrdiff_t whole_digits;
    bool has_point;
    ptrdiff_t decimals;
    unsigned char letter; /* of the exponent, in upper case; 0 if there is no exponent */
    bool is_exponent_signed;
    ptrdiff_t exponent_digits;
    int exponent;
} Real;

/* Returns false for a letter that no valid exponent follows. */
static inline bool take_exponent(Text *rest, Real *real) {
    if (rest->start == rest->stop) return true;
    if (take(rest, 'E') || take(rest, 'e')) real->letter = 'E';
    else if (take(rest, 'D') || take(rest, 'd')) real->letter = 'D';
    else return true;

    int sign = take_sign(rest);
    uint64_t magnitude = 0;
    real->is_exponent_signed = sign != 0;
    real->exponent_digits = take_digits(rest, &magnitude);
    if (real->exponent_digits < 1 || real->exponent_digits > 3) return false;
    real->exponent = sign < 0 ? -(int)magnitude : (int)magnitude;
    return true;
}

static inline bool is_spelled_as_format(const Real *real, const Format *format) {
    if (real->decimals != format->decimals) return false;
    if (format->letter == 'F') return real->letter == 0;
    bool is_letter_allowed = real->letter == 'E' || real->letter == format->letter;
    bool has_full_exponent = real->is_exponent_signed && real->exponent_digits >= 2;
    return real->whole_digits <= 1 && real->has_point && is_letter_allowed && has_full_exponent;
}

/* A double holds these exactly, as it does every integer up to 2**53. */
#define MOST_EXACT_POWER 22
#define MOST_EXACT_INTEGER (UINT64_C(1) << 53)
static const double POWERS_OF_TEN[MOST_EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

/* A mantissa that is longer than this, with its point, is left to Python. */
#define LONGEST_MANTISSA 40

/* The C library rounds any digits rightly. It gets them with no decimal point, as the spelling of
 * that depends on the locale: 1.25 with the power -2 becomes "125e-0002". */
static double convert_with_library(Text mantissa, int power) {
    char spelled[LONGEST_MANTISSA + sizeof "e-0000"];
    char *next = spelled;
    for (const unsigned char *byte = mantissa.start; byte < mantissa.stop; byte++) {
        if (*byte != '.') *next++ = (char)*byte;
    }
    *next++ = 'e';
    *next++ = power < 0 ? '-' : '+';
    for (int place = 1000; place > 0; place /= 10) *next++ = (char)('0' + abs(power) / place % 10);
    *next = '\0';
    return strtod(spelled, NULL);
}

static inline double magnitude_of(const Real *real, Text mantissa) {
    int power = real->exponent - (int)real->decimals;
    bool is_exact = real->whole_digits + real->decimals <= MOST_DIGITS &&
                    real->mantissa <= MOST_EXACT_INTEGER && abs(power) <= MOST_EXACT_POWER;
    /* One operation on two exact doubles rounds rightly, unless the processor keeps extra bits. */
    if (!is_exact || FLT_EVAL_METHOD != 0) return convert_with_library(mantissa, power);
    if (power < 0) return (double)real->mantissa / POWERS_OF_TEN[-power];
    return (double)real->mantissa * POWERS_OF_TEN[power];
}

static inline bool read_real(Text cell, const Format *format, double *value) {
    Text rest = without_leading_blanks(cell);
    int sign = take_sign(&rest);
    Text mantissa = rest;
    Real real = {0};
    real.whole_digits = take_digits(&rest, &real.mantissa);
    real.has_point = take(&rest, '.');
    real.decimals = take_digits(&rest, &real.mantissa);
    mantissa.stop = rest.start;
    if (real.whole_digits + real.decimals == 0) return false;
    if (length_of(mantissa) > LONGEST_MANTISSA) return false;
    if (!take_exponent(&rest, &real) || !ends_number(rest, format)) return false;
    if (!format->is_loose && !is_spelled_as_format(&real, format)) return false;

    double magnitude = magnitude_of(&real, mantissa);
    if (isinf(magnitude)) return false;
    *value = sign < 0 ? -magnitude : magnitude;
    return true;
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
    if (day < 1 || day_of_year > days_before_month(year, has_month ? month + 1 : 13)) return false;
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
static inline bool read_time(Text cell, const Format *format, int64_t *value) {
    Text rest = without_blanks(cell);
    if (length_of(rest) <= SECOND_HYPHEN) return false;
    if (!format->is_loose && !is_shaped_as_format(rest, format)) return false;
    bool has_clock = format->name_length > (ptrdiff_t)strlen("YYYY-MM-DDZ");
    int tick_decimals = (format->decimals + 2) / 3 * 3;
    int64_t ticks_in_a_day = has_clock ? 86400 * (int64_t)POWERS_OF_TEN[tick_decimals] : 1;

    int64_t days, ticks = 0;
    if (!take_date(&rest, &days)) return false;
    if (has_clock && take(&rest, 'T') && !take_clock(&rest, tick_decimals, &ticks)) return false;
    take(&rest, 'Z');
    if (length_of(rest) > 0) return false;
    if (tick_decimals == MOST_TIME_DECIMALS && llabs(days) > MOST_NANOSECOND_DAYS) return false;
    *value = days * ticks_in_a_day + ticks;
    return true;
}

/* ---- Text ---- */

/* The value is in NumPy's form: four bytes for each character, padded with zeros. A quotation mark
 * within the text is left to Python, as in a delimited row two of them may stand for one. */
static inline bool read_text(Text cell, uint32_t *characters, size_t room) {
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

/* Reads a cell into the `size` bytes at `value`. Returns false if it is not sure of the cell. */
static inline bool read_cell(Text cell, const Format *format, void *value, size_t size) {
    if (format->is_quoted) {
        cell = without_blanks(cell);
        if (!remove_quotes(&cell)) return false;
    }
    switch (format->letter) {
    case 'A': return read_text(cell, value, size / sizeof(uint32_t));
    case 'I': return read_integer(cell, format, value);
    case 'Y': return read_time(cell, format, value);
    default: return read_real(cell, format, value);
    }
}

ptrdiff_t decode_column(Rows rows, Column column, char *unsure, ptrdiff_t flag_step) {
    ptrdiff_t unsure_count = 0;
    for (ptrdiff_t item = 0; item < column.items; item++) {
        int64_t place = column.places[item];
        for (ptrdiff_t row = 0; row < rows.count; row++) {
            Text cell;
            if (!find_cell(rows, row, place, column.width, &cell)) return OUT_OF_BOUNDS;
            char *value = column.values + (row * column.items + item) * column.value_size;
            bool fits = length_of(cell) <= column.width;
            if (!fits || !read_cell(cell, &column.format, value, (size_t)column.value_size)) {
                unsure[row * flag_step + item] = true;
                unsure_count++;
            }
        }
    }
    return unsure_count;
}
