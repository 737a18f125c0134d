/* What the files in this folder share. */
#ifndef TRACE_EXPORT_READER_H
#define TRACE_EXPORT_READER_H

#include "json/scan.h"
#include "trace/recording.h"

/* The names under which exports keep a time, from the surest on. */
#define TIME_KEYS                                                                                 \
    "time|timestamp|_time|@timestamp|endTime|timestamps|times|datetime|date|ts|epoch|created_at|" \
    "key_as_string|clock|t|index|x"

struct export_reader {
    struct task *task;
    struct json_scan scan;
    struct trace_options *options;
    struct recording *recording;
    struct buffer name; /* of the series that is being read */
    size_t visits;
    bool recognised;   /* it has one of the shapes, even if that is empty */
    bool used_columns; /* records had the columns that the options name */
    const char *error; /* the first that the source reports */
};

/* A value, and the way down to it. */
struct place {
    const struct place *parent;
    struct text key, value;
    bool is_large; /* it has too many members to search for a name each time */
};

/* Reads the errors and notes of incompleteness among an object's members. */
void notices_read(struct export_reader *reader, const struct place *object);

/*
 * Puts in reader->name what the objects round a place call its series. Returns whether that
 * identifies it, so that several pages of it can be joined.
 */
bool names_describe(struct export_reader *reader, const struct place *place);

/* Adds plain text, such as a member's key, to reader->name. */
void names_add_word(struct export_reader *reader, struct text word);

/* Adds a JSON value to reader->name: a scalar, or all the text within a container. */
void names_add_value(struct export_reader *reader, struct text value);

/* The series that reader->name names, or NULL. */
struct series *names_series(struct export_reader *reader, bool identifies);

/* An epoch number from 1979 on, or text that holds one or a date. */
bool points_is_time(struct text value);

bool points_add(struct export_reader *reader, struct series *series, struct text time,
                struct text value);
bool points_read_pairs(struct export_reader *reader, struct series *series, struct text pairs,
                       bool time_first);
bool points_read_columns(struct export_reader *reader, struct series *series, struct text times,
                         const struct place *values);
bool points_read_map(struct export_reader *reader, struct series *series, struct text map);

/* OpenTelemetry's JSON: one document, or a line for each export. */
bool otlp_detect(const struct export_reader *reader, struct text json);
bool otlp_read(struct export_reader *reader, struct text json);

/* Whether an array holds objects with a time, and with no further samples inside them. */
bool records_detect(struct export_reader *reader, struct text array);

/* Reads records, or rows whose columns `heading` names. `times` has their times, or is empty. */
bool records_read(struct export_reader *reader, const struct place *place, struct text heading,
                  struct text times);

#endif
