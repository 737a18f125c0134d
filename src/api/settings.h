/*
 * Named settings, described by a table and set from text or JSON. The request's parameters and the
 * server's flags are both such tables, so each name, bound, default and help text stands once.
 */
#ifndef API_SETTINGS_H
#define API_SETTINGS_H

#include <rightsize/problem.h>

#include "base/task.h"
#include "base/text.h"
#include "json/document.h"

/* What each kind stores. */
enum setting_kind {
    SETTING_NUMBER,   /* double */
    SETTING_BYTES,    /* double; text may say "128MiB" */
    SETTING_LIST,     /* struct number_list */
    SETTING_PER_STEP, /* struct number_list: one number, or one for each step */
    SETTING_CHOICE,   /* int: the place in `choices` */
    SETTING_SWITCH,   /* bool */
    SETTING_TEXT,     /* const char * */
    SETTING_TIME      /* int64_t: milliseconds since 1970 */
};

struct number_list {
    double *values; /* NULL for one number that stands for every step */
    size_t count;
    double value;
};

struct range {
    double least, greatest;
    bool above_least; /* `least` itself is refused */
    bool whole;
};

struct setting {
    const char *name;
    size_t offset;
    enum setting_kind kind;
    struct range range;
    const char *choices;  /* "exact|approx"; a leading '|' leaves 0 to mean "not given" */
    const char *fallback; /* the default, or NULL */
    const char *help;
    unsigned scope; /* for the table's owner */
    bool required;
    bool checked_by_solver; /* too long to read twice */
};

/* One row of a table whose values live in `type`, in the member of the same name. */
#define SETTING(type, member, ...)                   \
    {                                                \
#member, offsetof(type, member), __VA_ARGS__ \
    }

static inline void *setting_target(const struct setting *setting, void *values)
{
    return (char *)values + setting->offset;
}

/* The row with this name, or NULL after a fault that suggests the nearest. Tables end with {0}. */
const struct setting *settings_find(struct task *task, const struct setting *table,
                                    const char *name);

/* Reads and checks text, as in a query or a flag. The text must outlive `values`. */
bool setting_parse(struct task *task, const struct setting *setting, const char *text,
                   void *values);

/* Reads and checks a JSON value. */
bool setting_read_json(struct task *task, const struct setting *setting,
                       const struct document *document, const json_t *value, void *values);

/* What the setting must be, for messages: "a whole number from 0 to 10". */
const char *setting_expectation(struct task *task, const struct setting *setting);

void settings_apply_defaults(const struct setting *table, void *values);

#endif
