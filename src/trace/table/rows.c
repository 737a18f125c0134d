#include "trace/table/rows.h"

#include <csv.h>

#include "trace/table/cell.h"
#include "trace/table/decoration.h"

enum { MAX_QUOTED_ROW_BYTES = 1 << 20, MAX_WORDS_IN_A_TIME = 7 };

static void add_cell(struct rows *rows, struct text cell)
{
    cell = text_trim(cell);
    if (rows->delimiter == ' ' && cell.at == cell.end)
        return;
    if (rows->count == MAX_COLUMNS)
        rows->error = "has too many columns: export only the time and the load";
    else
        rows->cells[rows->count++] = cell;
}

static void on_field(void *bytes, size_t length, void *context)
{
    struct rows *rows = context;

    if (length > 0)
        buffer_append(&rows->unquoted, bytes, length);
    buffer_append(&rows->unquoted, "", 1);
}

static void on_row_end(int terminator, void *context)
{
    (void)terminator;
    ((struct rows *)context)->row_ended = true;
}

/* Quotes are libcsv's job. A quoted cell may go on over further lines. */
static void split_quoted(struct rows *rows, struct text line)
{
    const char *start = line.at;
    size_t more_lines = 0;
    struct csv_parser parser;

    csv_init(&parser, 0);
    csv_set_delim(&parser, rows->delimiter == NO_DELIMITER ? 0 : (unsigned char)rows->delimiter);
    rows->unquoted.length = 0;
    for (rows->row_ended = false;; more_lines++) {
        if (line.end - start > MAX_QUOTED_ROW_BYTES)
            break;
        /* Its buffer grows by this much at a time, so a fixed size would be quadratic. */
        csv_set_blk_size(&parser, 256 + (size_t)(line.end - start));
        csv_parse(&parser, line.at, text_length(line), on_field, on_row_end, rows);
        csv_parse(&parser, "\n", 1, on_field, on_row_end, rows);
        if (rows->row_ended || rows->rest.at == rows->rest.end)
            break;
        line = text_take_line(&rows->rest);
    }
    if (csv_error(&parser) != CSV_SUCCESS)
        rows->task->arena.state = ARENA_BUSY; /* without CSV_STRICT it fails only for memory */
    csv_free(&parser);
    if (!rows->row_ended) {
        rows->error = "opens a quote that is never closed: close it";
        return;
    }
    rows->line += more_lines;

    const char *cells = buffer_text(&rows->unquoted);
    struct text rest = {.at = cells,
                        .end = cells +
                               (rows->task->arena.state == ARENA_OK ? rows->unquoted.length : 0)};
    while (rest.at < rest.end)
        add_cell(rows, text_take(&rest, '\0'));
}

/* Between spaces, "4 May 2026 10:00" is still one cell, and so is a heading of "date time". */
static void join_times(struct rows *rows)
{
    size_t kept = 0;

    for (size_t first = 0, last; first < rows->count; first = last + 1) {
        last =
            first + MAX_WORDS_IN_A_TIME < rows->count ? first + MAX_WORDS_IN_A_TIME : rows->count;
        while (--last > first) {
            struct text joined = {.at = rows->cells[first].at, .end = rows->cells[last].end};
            if (text_is_one_of(joined, "date time") || cell_classify(joined) == CELL_TIME)
                break;
        }
        rows->cells[kept++] =
            (struct text){.at = rows->cells[first].at, .end = rows->cells[last].end};
    }
    rows->count = kept;
}

static void split_plain(struct rows *rows, struct text line, char delimiter)
{
    bool ends_open = line.end[-1] == delimiter, has_clock = memchr(line.at, ':', text_length(line));

    while (line.at < line.end && !rows->error)
        add_cell(rows, text_take(&line, delimiter));
    if (ends_open)
        add_cell(rows, line);
    if (rows->delimiter == ' ' && (has_clock || !is_digit(*rows->cells[0].at)))
        join_times(rows);
}

static bool starts_with(struct text text, struct text prefix)
{
    return prefix.at != prefix.end && text_length(text) >= text_length(prefix) &&
           memcmp(text.at, prefix.at, text_length(prefix)) == 0;
}

static bool take_date(struct rows *rows, struct text line)
{
    struct text date = decoration_date_of(line);

    if (text_length(date) > 0)
        rows->date = date;
    return text_length(date) > 0;
}

/* A row with no number in it is a heading, and so names the new column. */
static void put_date_first(struct rows *rows)
{
    bool is_heading = true;

    for (size_t i = 0; is_heading && i < rows->count; i++)
        is_heading = cell_classify(rows->cells[i]) == CELL_TEXT;
    add_cell(rows, text_of("time"));
    memmove(rows->cells + 1, rows->cells, (rows->count - 1) * sizeof *rows->cells);
    rows->cells[0] = is_heading || !rows->date.at ? text_of("time") : rows->date;
}

static void split(struct rows *rows, struct text line)
{
    struct text content = text_trim(line);

    /* The bars at both ends of a drawn table's row are its frame. */
    if (rows->delimiter == '|' && text_length(content) > 2 && *content.at == '|' &&
        content.end[-1] == '|')
        line = (struct text){.at = content.at + 1, .end = content.end - 1};
    rows->count = 0;
    if (text_skip(&content, "#Fields: ")) /* a W3C log's heading always has spaces */
        split_plain(rows, content, ' ');
    else if (memchr(line.at, '"', text_length(line)))
        split_quoted(rows, line);
    else
        split_plain(rows, line, rows->delimiter);
    if (rows->dates == DATE_LINES_AS_COLUMN && rows->count > 0)
        put_date_first(rows);
}

bool rows_next(struct rows *rows, struct row *row)
{
    if (!rows->cells) {
        rows->cells = arena_alloc_block(&rows->task->arena, MAX_COLUMNS, sizeof *rows->cells);
        rows->unquoted = (struct buffer){.arena = &rows->task->arena};
    }
    while (rows->cells && !rows->error && rows->rest.at < rows->rest.end) {
        struct text line = text_take_line(&rows->rest), content = text_trim(line);

        *row = (struct row){.cells = rows->cells, .line = ++rows->line};
        rows->blank_lines += content.at == content.end;
        if (rows->dates != NO_DATE_LINES && take_date(rows, content))
            continue;
        if (starts_with(content, rows->heading_comment))
            line = text_trim((struct text){.at = content.at + 1, .end = content.end});
        else if (content.at == content.end || decoration_is_line(content))
            continue;
        split(rows, line);
        row->count = rows->count;
        if (rows->error || rows->task->arena.state != ARENA_OK)
            break;
        if (row_width(row) > 0 || row->count == 1) /* a lone "" is a missing sample */
            return true;
        rows->blank_lines++;
    }
    return false;
}

void rows_free(struct rows *rows)
{
    arena_free(&rows->task->arena, rows->cells);
    arena_free(&rows->task->arena, rows->unquoted.data);
}

bool rows_check(const struct rows *rows)
{
    return !rows->error || task_fail(rows->task, FAULT_UNREADABLE_BODY, ON_LINE(rows->line),
                                     "line %zu %s", rows->line, rows->error);
}

size_t row_count_data(const struct row *row)
{
    size_t count = 0;

    for (size_t i = 0; i < row->count; i++)
        count += cell_is_data(row->cells[i]);
    return count;
}
