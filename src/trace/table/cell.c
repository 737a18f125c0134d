#include "trace/table/cell.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"
#include "base/timestamp.h"

#define MISSING_MARKS                                                                            \
    "null|nan|-nan|na|n/a|none|nil|undefined|no data|-|--|\u2013|\u2014|inf|+inf|-inf|infinity|" \
    "#n/a|#div/0!|#value!|#ref!|#num!"

/* The units that a prefix may be joined to. Others stand whole: "GPUs" are not giga-anything. */
#define PREFIXABLE_UNITS \
    "b|bit|bits|byte|bytes|bps|w|wh|hz|s|req|reqs|requests|ops|iops|rps|qps|pps|core|cores"

enum { MAX_NUMBER_LENGTH = 100 };

struct digits {
    char text[MAX_NUMBER_LENGTH + 16];
    size_t length;
};

static size_t take_digits(struct text *cell, struct digits *digits)
{
    size_t count = 0;

    for (; is_digit(text_first(*cell)) && digits->length < MAX_NUMBER_LENGTH; count++)
        digits->text[digits->length++] = *cell->at++;
    return count;
}

static bool take_group_separator(struct text *cell, char mark)
{
    const char *const separators[] = {
        mark == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"};

    for (size_t i = 0; i < ARRAY_LENGTH(separators); i++) {
        struct text rest = *cell;

        if (text_skip(&rest, separators[i]) && is_digit(text_first(rest))) {
            *cell = rest;
            return true;
        }
    }
    return false;
}

/* Groups have three digits, or two before the last, as in India. */
static bool take_mantissa(struct text *cell, char mark, struct digits *digits)
{
    bool leading_zero = text_first(*cell) == '0';
    size_t first = take_digits(cell, digits), group = 3;

    while (take_group_separator(cell, mark)) {
        if (first == 0 || first > 3 || leading_zero || group < 2 || group > 3)
            return false;
        group = take_digits(cell, digits);
    }
    if (group != 3)
        return false;
    if (text_first(*cell) != mark)
        return first > 0;
    cell->at++;
    digits->text[digits->length++] = '.';
    return take_digits(cell, digits) + first > 0;
}

static int take_exponent(struct text *cell)
{
    struct text rest = *cell;
    int exponent = 0;

    if (!text_skip(&rest, "e") && !text_skip(&rest, "E"))
        return 0;

    bool negative = text_skip(&rest, "-");
    if (!negative)
        text_skip(&rest, "+");
    for (; is_digit(text_first(rest)) && exponent < 1000; *cell = rest)
        exponent = exponent * 10 + (*rest.at++ - '0');
    return negative ? -exponent : exponent;
}

static void take_prefix(struct text *unit, int *power_of_ten, int *power_of_two)
{
    static const struct {
        const char *name;
        int ten, two;
    } prefixes[] = {{.name = "Ki", .ten = 0, .two = 10},
                    {.name = "Mil", .ten = 6},
                    {.name = "Mi", .ten = 0, .two = 20},
                    {.name = "Gi", .ten = 0, .two = 30},
                    {.name = "Tri", .ten = 12},
                    {.name = "Ti", .ten = 0, .two = 40},
                    {.name = "Bil", .ten = 9},
                    {.name = "k", .ten = 3},
                    {.name = "K", .ten = 3},
                    {.name = "M", .ten = 6},
                    {.name = "G", .ten = 9},
                    {.name = "T", .ten = 12},
                    {.name = "P", .ten = 15},
                    {.name = "m", .ten = -3},
                    {.name = "\u00b5", .ten = -6},
                    {.name = "\u03bc", .ten = -6},
                    {.name = "u", .ten = -6},
                    {.name = "n", .ten = -9}};

    for (size_t i = 0; i < ARRAY_LENGTH(prefixes); i++) {
        struct text rest = *unit;

        if (!text_skip(&rest, prefixes[i].name))
            continue;

        struct text beyond = rest, word = text_take_word(&beyond);
        if (word.at == word.end || text_is_one_of(word, PREFIXABLE_UNITS)) {
            *power_of_ten += prefixes[i].ten;
            *power_of_two = prefixes[i].two;
            *unit = text_trim(rest);
            return;
        }
    }
}

/* No digits, so that the tail of a date, a range or a damaged number is not taken for a unit. */
static bool is_unit(struct text unit)
{
    for (const char *at = unit.at; at < unit.end; at++)
        if (!is_letter(*at) && !(*at & 0x80) && !strchr(at == unit.at ? "%/$" : "%/ ._-", *at))
            return false;
    return text_length(unit) <= 24 && !text_is_one_of(unit, "e");
}

static struct text take_currency(struct text *cell)
{
    static const char *const signs[] = {"$",      "US$",  "\u20ac", "\u00a3", "\u00a5",
                                        "\u20b9", "USD ", "EUR ",   NULL};
    struct text sign = {.at = cell->at, .end = cell->at};

    for (const char *const *known = signs;
         !is_digit(text_first(*cell)) && *known && sign.end == sign.at; known++)
        if (text_skip(cell, *known))
            sign.end = cell->at;
    *cell = text_trim(*cell);
    return text_trim(sign);
}

static bool take_minus(struct text *cell)
{
    return text_skip(cell, "-") || text_skip(cell, "\u2212");
}

bool cell_quantity(struct text cell, char mark, struct quantity *quantity)
{
    struct digits digits = {.length = 0};
    int power_of_two = 0;

    quantity->unit = (struct text){.at = cell.end, .end = cell.end};
    if (mark == '.' && number_scan(cell.at, cell.end, &quantity->value) == cell.end)
        return true;
    quantity->value = NAN;
    if (cell.at == cell.end || (!is_digit(*cell.at) && text_is_one_of(cell, MISSING_MARKS)))
        return true;

    bool negative = take_minus(&cell);
    struct text rest = cell, currency = take_currency(&rest);

    if (text_length(currency) > 0) {
        cell = rest;
        negative = negative || take_minus(&cell);
    }
    if (!negative)
        text_skip(&cell, "+");
    if (!take_mantissa(&cell, mark, &digits))
        return false;

    int power_of_ten = take_exponent(&cell);
    quantity->unit = text_trim(cell);
    if (!is_unit(quantity->unit))
        return false;
    take_prefix(&quantity->unit, &power_of_ten, &power_of_two);
    if (text_length(currency) > 0)
        quantity->unit = currency;

    /* Scaling the text, not the number, keeps 1.10K exactly 1100. */
    if (power_of_ten != 0)
        digits.length += (size_t)snprintf(digits.text + digits.length, 12, "e%d", power_of_ten);
    if (!number_parse((struct text){.at = digits.text, .end = digits.text + digits.length},
                      &quantity->value))
        return false;
    quantity->value = ldexp(negative ? -quantity->value : quantity->value, power_of_two);
    return true;
}

bool cell_quantity_either_mark(struct text cell, struct quantity *quantity)
{
    return cell_quantity(cell, '.', quantity) || cell_quantity(cell, ',', quantity);
}

enum cell_kind cell_classify(struct text cell)
{
    struct quantity quantity;
    struct written_time time;

    if (cell_quantity_either_mark(cell, &quantity))
        return isnan(quantity.value) ? CELL_MISSING : CELL_NUMBER;
    if (timestamp_read(cell, DAY_FIRST, &time) || timestamp_read(cell, MONTH_FIRST, &time))
        return CELL_TIME;
    return CELL_TEXT;
}

bool cell_looks_like_number(struct text cell)
{
    if (text_skip(&cell, "\xef\xbc"))
        return (text_first(cell) & 0xf0) == 0x90;
    while (cell.at < cell.end && strchr("~<>=$( ", *cell.at))
        cell.at++;
    return is_digit(text_first(cell));
}

bool cell_is_word(struct text cell)
{
    return !cell_looks_like_number(cell) && cell_classify(cell) == CELL_TEXT;
}

enum number_style cell_number_style(struct text cell)
{
    struct quantity quantity;

    if (!cell_quantity_either_mark(cell, &quantity) || isnan(quantity.value))
        return NO_NUMBER;
    if (text_length(quantity.unit) == 0)
        return BARE_NUMBER;
    return text_is_one_of(quantity.unit, "xx|x|%|th|st|nd|rd|min|s|h") ? NUMBERED_NAME : WITH_UNIT;
}
