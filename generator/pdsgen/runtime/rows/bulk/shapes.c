/* Groups cells that are alike, with a hash table. shapes.py says what a cell's shape is. */
#include <string.h>

#include "kernel.h"

#define HASH_FACTOR 16777619u /* that of the FNV-1a hash */

static inline unsigned char as_one_if_digit(unsigned char byte) {
    return is_digit(byte) ? '1' : byte;
}

static bool has_zero_as_first_digit(Text cell) {
    while (cell.start < cell.stop && !is_digit(cell.start[0])) cell.start++;
    return cell.start < cell.stop && cell.start[0] == '0';
}

static bool have_same_shape(Text one, Text other) {
    for (ptrdiff_t place = 0; place < length_of(one); place++) {
        if (as_one_if_digit(one.start[place]) != as_one_if_digit(other.start[place])) return false;
    }
    return has_zero_as_first_digit(one) == has_zero_as_first_digit(other);
}

static bool are_alike(Text one, Text other, bool by_shape) {
    if (length_of(one) != length_of(other)) return false;
    if (by_shape) return have_same_shape(one, other);
    return memcmp(one.start, other.start, (size_t)length_of(one)) == 0;
}

static uint32_t hash_of(Text cell, bool by_shape) {
    uint32_t hash = 0;
    for (const unsigned char *byte = cell.start; byte < cell.stop; byte++) {
        hash = (hash ^ (by_shape ? as_one_if_digit(*byte) : *byte)) * HASH_FACTOR;
    }
    return hash;
}

/* Finds a cell's group, or else an empty one. */
static Group *find_group(Text cell, bool by_shape, Group *groups, size_t size) {
    size_t slot = hash_of(cell, by_shape) % size;
    while (groups[slot].count != NULL && !are_alike(cell, groups[slot].first, by_shape)) {
        slot = (slot + 1) % size;
    }
    return &groups[slot];
}

bool count_groups(Rows cells, bool by_shape, Group *groups, size_t size, int64_t *counts) {
    for (ptrdiff_t index = 0; index < cells.count; index++) {
        Text cell;
        if (!find_cell(cells, index, /* place */ 0, /* width */ 0, &cell)) return false;
        counts[index] = 0;
        Group *group = find_group(cell, by_shape, groups, size);
        if (group->count == NULL) *group = (Group){cell, &counts[index]};
        *group->count += 1;
    }
    return true;
}
