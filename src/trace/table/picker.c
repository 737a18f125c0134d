#include "trace/table/picker.h"

#include <math.h>

#include "base/epoch.h"
#include "base/number.h"
#include "trace/recording.h"

/* 2026050410 is also an epoch, in 2034, but a column of those does not keep to valid hours. */
static bool is_compact_date(double value)
{
    double date = value, hour = value > 1e9 && value < 1e10 ? fmod(value, 100) : 0;

    while (date >= 1e8 && date < 1e14)
        date = floor(date / 100);

    double month = fmod(floor(date / 100), 100), day = fmod(date, 100);
    return value == floor(value) && date >= 19900101 && date <= 20991231 && month >= 1 &&
           month <= 12 && day >= 1 && day <= 31 && hour <= 24;
}

struct profile profile_of(const struct preview *preview, size_t column)
{
    struct profile profile = {.rising = true, .counting = true};
    double before = NAN;

    for (size_t i = preview->first_data; i < preview->row_count; i++) {
        struct text cell = row_cell(&preview->rows[i], column);
        struct quantity quantity;
        int64_t ms;

        if (!cell_quantity_either_mark(cell, &quantity) || isnan(quantity.value))
            continue;

        double value = quantity.value;
        profile.epoch_like +=
            timestamp_from_epoch(value, &ms) && ms > 300000000000 && ms < 5000000000000;
        profile.serial_like += value > 25569 && value < 73051; /* 1970 to 2099 */
        profile.compact_like += is_compact_date(value);
        profile.fractional |= value != floor(value);
        profile.varies |= profile.count > 0 && value != before;
        profile.rising &= !(value < before);
        profile.counting &= profile.count++ == 0 ? value <= 1 : value == before + 1;
        before = value;
    }
    return profile;
}

bool profile_holds_epochs(struct profile profile)
{
    return 2 * profile.epoch_like > profile.count;
}

const char *picker_list(const struct picker *picker, enum role role, bool all)
{
    struct buffer list = {.arena = &picker->task->arena};

    for (size_t i = 0; i < picker->columns->count; i++)
        if (all || picker->columns->all[i].role == role)
            list_choice(picker->task, &list, picker->columns->all[i].name);
    return buffer_text(&list);
}

size_t columns_look_up(const struct columns *columns, const char *wanted, size_t *found)
{
    struct text name = text_trim(text_of(wanted));
    size_t matches = 0;
    double number;

    for (size_t i = 0; i < columns->count; i++) {
        if (strlen(columns->all[i].name) == text_length(name) &&
            strncasecmp(columns->all[i].name, name.at, text_length(name)) == 0) {
            *found = i;
            matches++;
        }
    }
    if (matches == 0 && number_parse(name, &number) && number == floor(number) && number >= 1 &&
        number <= (double)columns->count) {
        *found = (size_t)number - 1;
        return 1;
    }
    return matches;
}

bool picker_find(const struct picker *picker, const char *field, const char *wanted, size_t *found)
{
    size_t matches = columns_look_up(picker->columns, wanted, found);

    return matches == 1 ||
           task_fail(picker->task, FAULT_INVALID_PARAMETER, IN_FIELD(field),
                     "%s column is named '%.100s': set %s to a column's number, from 1, or to one "
                     "of %s",
                     matches ? "more than one" : "no", wanted, field,
                     picker_list(picker, IGNORED, true));
}
