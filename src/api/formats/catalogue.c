#include "api/formats/catalogue.h"

#include <assert.h>

#define ADDRESS_OF_FORMAT(name) &name##_format,

static const struct reply_format *const formats[] = {REPLY_FORMATS(ADDRESS_OF_FORMAT) NULL};

enum { MAX_FORMATS_OF_ONE_OPERATION = 8 };

const struct reply_format *reply_format_at(const struct operation *operation, size_t index)
{
    for (size_t i = 0; formats[i]; i++) {
        const struct reply_format *format = formats[i];

        if (format->operation == operation && index-- == 0)
            return format;
    }
    return NULL;
}

const struct reply_format *reply_format_find(struct task *task, const struct operation *operation,
                                             const char *name)
{
    const char *names[MAX_FORMATS_OF_ONE_OPERATION];
    struct choices known = {.names = names};
    struct text wanted = text_trim(text_of(name));

    for (const struct reply_format *format; (format = reply_format_at(operation, known.count));) {
        if (text_equals(text_of(format->name), wanted))
            return format;
        assert(known.count < MAX_FORMATS_OF_ONE_OPERATION);
        names[known.count++] = format->name;
    }
    for (size_t i = 0; i < known.count; i++)
        fault_add_choice(&task->fault, names[i]);
    fault_set(&task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("format"),
              "format is '%.*s': it must be %s", PRINT_TEXT(wanted), choices_describe(task, known));
    return NULL;
}

const struct reply_format *reply_format_summary(const struct operation *operation)
{
    const struct reply_format *const *format = formats;

    while (*format &&
           (strcmp((*format)->name, SUMMARY_NAME) != 0 || (*format)->operation != operation))
        format++;
    assert(*format);
    return *format;
}
