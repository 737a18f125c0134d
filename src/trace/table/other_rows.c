#include "trace/table/other_rows.h"

#include "base/minmax.h"

bool row_starts_another_table(const struct preview *preview, const struct columns *columns,
                              const struct row *row)
{
    const struct row *first = &preview->rows[preview->first_data];
    size_t names = 0;

    for (size_t i = 0; i < min_size(row->count, columns->count); i++) {
        struct text cell = row->cells[i];
        const struct column *column = &columns->all[i];

        if ((column->kind != CELL_NUMBER && column->kind != CELL_TIME) ||
            (i == columns->time && is_digit(text_first(cell))) ||
            (columns->end != NO_COLUMN && (i == columns->time || i == columns->end)))
            continue;

        enum number_style style = cell_number_style(cell);
        if (style == BARE_NUMBER || style == WITH_UNIT)
            return false;
        names += style == NUMBERED_NAME ? cell_number_style(row_cell(first, i)) == BARE_NUMBER
                                        : cell_is_word(cell);
    }
    return names >= (row->count == first->count ? 2 : 1) && row->count > 1;
}

bool row_is_summary(const struct columns *columns, const struct row *row)
{
    struct text first = row_cell(row, 0);

    return is_letter(text_first(first)) && text_is_one_of(first, TOTAL_WORDS) &&
           (columns->time == NO_COLUMN ? columns->all[0].role != LABEL
                                       : !is_digit(text_first(row_cell(row, columns->time))));
}

bool row_is_restart_note(const struct row *row)
{
    struct text fourth = row_cell(row, 3);

    return text_skip(&fourth, "LINUX-RESTART") ||
           (text_equals(row_cell(row, 1), text_of("LINUX")) &&
            text_equals(row_cell(row, 2), text_of("RESTART")));
}
