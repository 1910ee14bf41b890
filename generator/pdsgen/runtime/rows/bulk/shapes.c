/* Groups cells that are alike, with a hash table. shapes.py says what a cell's shape is. */
#include <string.h>

#include "kernel.h"

/* Cells are hashed and compared a word of eight bytes at a time. */
#define WORD_SIZE 8
#define IN_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))
#define HASH_FACTOR UINT64_C(0x9E3779B97F4A7C15) /* 2**64 over the golden ratio */

/* Reads the word at a place in a cell, and no byte outside the cell. So the last word may overlap
 * the one before it, and the word of a short cell has some bytes twice. */
static inline uint64_t read_word(Text cell, ptrdiff_t place) {
    ptrdiff_t length = length_of(cell);
    if (length >= WORD_SIZE) {
        uint64_t word;
        bool is_last = place > length - WORD_SIZE;
        memcpy(&word, is_last ? cell.stop - WORD_SIZE : cell.start + place, sizeof word);
        return word;
    }
    if (length >= WORD_SIZE / 2) {
        uint32_t head, tail;
        memcpy(&head, cell.start, sizeof head);
        memcpy(&tail, cell.stop - sizeof tail, sizeof tail);
        return (uint64_t)head << 32 | tail;
    }
    return (uint64_t)cell.start[0] << 16 | (uint64_t)cell.start[length / 2] << 8 | cell.stop[-1];
}

/* Turns each digit of a word into '0', and leaves its other bytes. */
static inline uint64_t with_digits_as_zero(uint64_t word) {
    uint64_t values = word ^ IN_EACH_BYTE('0'); /* a digit becomes 0 to 9, and nothing else does */
    /* Adding 118 sets the top bit of 10 and more. It is cleared first, so that nothing carries. */
    uint64_t others = ((values & IN_EACH_BYTE(0x7F)) + IN_EACH_BYTE(118)) | values;
    uint64_t digits = (~others >> 7) & IN_EACH_BYTE(1); /* 1 in each byte that is a digit */
    return word & ~(digits * 0x0F);
}

static inline uint64_t word_to_compare(Text cell, ptrdiff_t place, bool by_shape) {
    uint64_t word = read_word(cell, place);
    return by_shape ? with_digits_as_zero(word) : word;
}

static ptrdiff_t find_first_digit(Text cell) {
    ptrdiff_t place = 0;
    while (place < length_of(cell) && !is_digit(cell.start[place])) place++;
    return place;
}

static ALWAYS_INLINE bool belongs_to(Text cell, const Group *group, bool by_shape) {
    Text first = group->first;
    if (length_of(cell) != length_of(first)) return false;
    for (ptrdiff_t place = 0; place < length_of(cell); place += WORD_SIZE) {
        if (word_to_compare(cell, place, by_shape) != word_to_compare(first, place, by_shape)) {
            return false;
        }
    }
    ptrdiff_t digit = group->first_digit;
    return digit == length_of(cell) || (cell.start[digit] == '0') == (first.start[digit] == '0');
}

static uint32_t hash_of(Text cell, bool by_shape) {
    uint64_t hash = (uint64_t)length_of(cell);
    for (ptrdiff_t place = 0; place < length_of(cell); place += WORD_SIZE) {
        hash = (hash ^ word_to_compare(cell, place, by_shape)) * HASH_FACTOR;
        hash ^= hash >> 32;
    }
    return (uint32_t)hash;
}

/* Finds a cell's group, or else an empty one. */
static Group *find_group(Text cell, bool by_shape, Group *groups, size_t size) {
    size_t slot = hash_of(cell, by_shape) % size;
    while (groups[slot].count != NULL && !belongs_to(cell, &groups[slot], by_shape)) {
        slot = (slot + 1) % size;
    }
    return &groups[slot];
}

bool count_groups(Rows cells, bool by_shape, Group *groups, size_t size, int64_t *counts) {
    Group *group = NULL;
    for (ptrdiff_t index = 0; index < cells.count; index++) {
        Text cell;
        if (!find_cell(cells, index, /* place */ 0, /* width */ 0, &cell)) return false;
        counts[index] = 0;
        /* Most cells are like the one before. */
        if (group == NULL || !belongs_to(cell, group, by_shape)) {
            group = find_group(cell, by_shape, groups, size);
        }
        if (group->count == NULL) *group = (Group){cell, find_first_digit(cell), &counts[index]};
        *group->count += 1;
    }
    return true;
}
