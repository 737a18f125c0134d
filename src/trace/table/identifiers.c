#include "trace/table/identifiers.h"

#define ID_WORDS "id|pid|uid|port|shard|partition"
#define THINGS                                                                                     \
    "item|host|job|node|vm|machine|instance|server|device|sensor|user|app|service|task|container|" \
    "pod|metric|series"

static bool is_named_like_id(struct text name)
{
    if (text_length(name) > 2 && text_is_one_of((struct text){name.end - 2, name.end}, "id") &&
        text_is_one_of((struct text){name.at, name.end - 2}, THINGS))
        return true;
    return text_has_word(name, ID_WORDS);
}

/* How a column's value differs between pairs of rows that have the same text in them. */
struct pairs {
    size_t differ_at_once, agree_at_once, recur;
    bool varies;
};

static bool have_same_text(const struct columns *columns, const struct row *a, const struct row *b)
{
    for (size_t i = 0; i < columns->count; i++)
        if (columns->all[i].kind == CELL_TEXT && !text_equals(row_cell(a, i), row_cell(b, i)))
            return false;
    return true;
}

static struct pairs compare_rows(const struct picker *picker, size_t column)
{
    const struct row *first = &picker->preview->rows[picker->preview->first_data];
    const struct row *end = picker->preview->rows + picker->preview->row_count;
    size_t time = picker->columns->time;
    struct pairs pairs = {0};

    for (const struct row *row = first; row < end; row++) {
        bool recurs = false;

        for (const struct row *other = first; other < end; other++) {
            bool is_at_once = text_equals(row_cell(row, time), row_cell(other, time));
            bool agrees = text_equals(row_cell(row, column), row_cell(other, column));

            recurs |= agrees && !is_at_once;
            pairs.varies |= !agrees;
            if (other < row && is_at_once && have_same_text(picker->columns, row, other)) {
                pairs.differ_at_once += !agrees;
                pairs.agree_at_once += agrees;
            }
        }
        pairs.recur += recurs;
    }
    return pairs;
}

static bool has_shared_times(const struct picker *picker)
{
    const struct preview *preview = picker->preview;
    size_t time = picker->columns->time;

    for (size_t i = preview->first_data + 1; i < preview->row_count; i++)
        if (text_equals(row_cell(&preview->rows[i], time), row_cell(&preview->rows[i - 1], time)) ||
            text_equals(row_cell(&preview->rows[i], time),
                        row_cell(&preview->rows[preview->first_data], time)))
            return true;
    return false;
}

/*
 * With no name to go by, a column names series if it alone tells apart the rows that share a time,
 * and its values all come again. One column of numbers is always left for the load.
 */
void identifiers_mark(const struct picker *picker)
{
    struct columns *columns = picker->columns;
    size_t rows = picker->preview->row_count - picker->preview->first_data;
    size_t numbers = columns->load_count;
    bool may_be_unnamed = !adds_rows_up(picker->options) && has_shared_times(picker);

    for (size_t i = 0; i < columns->count; i++)
        numbers += columns->all[i].role == IGNORED && columns->all[i].kind == CELL_NUMBER;
    for (size_t i = 0; columns->time != NO_COLUMN && numbers > 1 && i < columns->count; i++) {
        struct column *column = &columns->all[i];
        bool is_named = is_named_like_id(text_of(column->name));

        if (column->role != IGNORED || column->kind != CELL_NUMBER ||
            !(is_named || may_be_unnamed) || profile_of(picker->preview, i).fractional)
            continue;

        struct pairs pairs = compare_rows(picker, i);
        bool names_series =
            is_named ? pairs.varies && (pairs.recur > 0 || pairs.differ_at_once > 0)
                     : pairs.differ_at_once > 0 && pairs.agree_at_once == 0 && pairs.recur == rows;

        /* `vmstat` and `top` have a column named id, for the idle time, in rows with times of their
         * own. */
        if (is_named && text_is_one_of(text_of(column->name), "id") && pairs.differ_at_once == 0)
            continue;
        column->is_identifier = is_named || names_series;
        column->kind = names_series ? CELL_TEXT : CELL_NUMBER;
        numbers -= column->is_identifier;
        may_be_unnamed &= !names_series;
    }
}
