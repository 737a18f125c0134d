/*
 * Named settings that a table describes, and that are read from text or JSON. Request parameters,
 * server options and the pools file all use such tables, so that each name, range, default and
 * help text is written once.
 */
#ifndef API_REQUEST_SETTINGS_H
#define API_REQUEST_SETTINGS_H

#include <float.h>

#include "base/task.h"
#include "base/timestamp.h"
#include "json/document.h"

enum setting_kind {
    SETTING_NUMBER,
    SETTING_BYTES,    /* a number whose text may be like "128MiB" */
    SETTING_DURATION, /* seconds, or text like "5m" */
    SETTING_SHARE,    /* a number whose text may be like "70%" */
    SETTING_QUANTITY, /* a number whose text may be like "500m" */
    SETTING_LIST,
    SETTING_PER_STEP, /* one number, or a list with one for each step */
    SETTING_CHOICE,   /* stored as an index into `choices` */
    SETTING_SWITCH,
    SETTING_TEXT,
    SETTING_OBJECT,  /* only from JSON; the table's owner reads its members */
    SETTING_RECORDS, /* an array of objects, or a file; the owner reads it */
    SETTING_TIME
};

struct number_list {
    double *values; /* NULL if `value` stands for every step */
    size_t count;
    double value;
};

/* One of the two is set. */
struct records {
    json_t *array;
    struct text file;
};

/* The C type that each kind is stored as. */
#define SETTING_TYPE_NUMBER double
#define SETTING_TYPE_BYTES double
#define SETTING_TYPE_DURATION double
#define SETTING_TYPE_SHARE double
#define SETTING_TYPE_QUANTITY double
#define SETTING_TYPE_LIST struct number_list
#define SETTING_TYPE_PER_STEP struct number_list
#define SETTING_TYPE_CHOICE int
#define SETTING_TYPE_SWITCH bool
#define SETTING_TYPE_TEXT const char *
#define SETTING_TYPE_OBJECT json_t *
#define SETTING_TYPE_RECORDS struct records
#define SETTING_TYPE_TIME struct written_time

struct range {
    double min, max;
    bool excludes_min;
    bool whole;
};

struct choices {
    const char *const *names; /* indexed by the enum's values; NULL for a value with no name */
    size_t count;
};

struct setting {
    const char *name;
    size_t offset;
    enum setting_kind kind;
    struct range range;
    struct choices choices;
    const char *default_text; /* or NULL */
    const char *help;
    unsigned group;         /* for the table's owner to use */
    bool checked_by_solver; /* a list too long to check twice */
};

/* clang-format off */

/* One row, for the member of the same name in `type`. A member of the wrong type will not compile. */
#define SETTING(type, member, its_kind, ...)                                                       \
    {.name = #member,                                                                              \
     .offset = _Generic(((type *)0)->member, SETTING_TYPE_##its_kind: offsetof(type, member)),     \
     .kind = SETTING_##its_kind, __VA_ARGS__}

/* Members of a row. */
#define BETWEEN(low, high) .range = {.min = (low), .max = (high)}
#define WHOLE_BETWEEN(low, high) .range = {.min = (low), .max = (high), .whole = true}
#define ABOVE_ZERO_UP_TO(high) .range = {.min = 0, .max = (high), .excludes_min = true}
#define ANY_NUMBER BETWEEN(-DBL_MAX, DBL_MAX)
#define NOT_NEGATIVE BETWEEN(0, DBL_MAX)
#define POSITIVE ABOVE_ZERO_UP_TO(DBL_MAX)

/* Takes pairs such as [RS_EXACT] = "exact", so that names and values cannot drift apart. */
#define CHOICES(...)                                                                               \
    .choices = {.names = (const char *const[]){__VA_ARGS__},                                       \
                .count = sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *)}

/* clang-format on */

static inline bool setting_takes_file(const struct setting *setting)
{
    return setting->kind == SETTING_PER_STEP || setting->kind == SETTING_RECORDS;
}

/* A name and its value as text, from a query or a flag. */
struct argument {
    const char *name, *value;
};

bool arguments_include(const struct argument *arguments, size_t count, const char *name);

/* The row with this name. If there is none, fails and returns NULL. A table ends with {0}. */
const struct setting *settings_find(struct task *task, const struct setting *table,
                                    const char *name);

/* The name that was probably meant, or NULL if none is close. */
const char *settings_suggest(const struct setting *table, const char *name);

/* Checks text and stores it in `values`, the table's struct. The text must outlive `values`. */
bool setting_parse(struct task *task, const struct setting *setting, const char *text,
                   void *values);

/* The same for a JSON value. */
bool setting_read_json(struct task *task, const struct setting *setting,
                       const struct document *document, const json_t *value, void *values);

/* The same for one number or a list. */
bool setting_store_numbers(struct task *task, const struct setting *setting,
                           struct number_list numbers, void *values);

/* What the setting must be, for messages: "a whole number from 0 to 10". */
const char *setting_expectation(struct task *task, const struct setting *setting);

/* The names as a phrase for messages: "json, csv or changes". */
const char *choices_describe(struct task *task, struct choices choices);

void settings_apply_defaults(const struct setting *table, void *values);

#endif
