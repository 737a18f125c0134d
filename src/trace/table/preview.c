#include "trace/table/preview.h"

struct rows preview_rows(struct task *task, const struct preview *preview)
{
    return (struct rows){.task = task,
                         .rest = preview->text,
                         .delimiter = preview->delimiter,
                         .line = preview->lines_before,
                         .dates = preview->has_date_lines ? DATE_LINES_AS_COLUMN : NO_DATE_LINES,
                         .heading_comment = preview->heading_comment};
}

enum cell_kind preview_kind(const struct preview *preview, size_t column, size_t first)
{
    size_t votes[CELL_KINDS] = {0};
    enum cell_kind winner = CELL_MISSING;

    for (size_t i = first; i < preview->row_count; i++)
        votes[cell_classify(row_cell(&preview->rows[i], column))]++;
    votes[CELL_MISSING] = 0;
    for (enum cell_kind kind = 0; kind < CELL_KINDS; kind++)
        winner = votes[kind] > votes[winner] ? kind : winner;
    return winner;
}
