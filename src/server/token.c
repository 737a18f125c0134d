#include "server/token.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/text.h"

enum { LONGEST_TOKEN = 8192 };

static const char *accept_token(struct task *task, struct text text, const char *source)
{
    bool printable = true;

    text = text_trim(text);
    for (const char *at = text.at; at < text.end; at++)
        printable &= *at > ' ' && *at <= '~';
    if (printable && text.at < text.end)
        return arena_copy(&task->arena, text.at, text_length(text));
    fault_set(&task->fault, FAULT_INVALID_PARAMETER, NOWHERE,
              "%s must hold one token: printable ASCII with no spaces", source);
    return NULL;
}

const char *token_read(struct task *task, const char *path)
{
    struct buffer contents = {&task->arena};

    if (!file_load(task, path, LONGEST_TOKEN, &contents))
        return NULL;
    return accept_token(task, buffer_contents(&contents), path);
}

bool token_configure(struct task *task, const char *path, const char **token)
{
    const char *variable = getenv("RIGHTSIZE_TOKEN");

    *token = NULL;
    if (path && variable)
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, NOWHERE,
                         "both --token-file and RIGHTSIZE_TOKEN are set: keep one");
    if (path)
        *token = token_read(task, path);
    else if (variable) /* even if empty: a secret that failed to load must not open the door */
        *token = accept_token(task, text_of(variable), "RIGHTSIZE_TOKEN");
    return task_continues(task);
}

bool token_admits(const char *token, const char *authorization)
{
    if (!authorization || strncasecmp(authorization, "Bearer ", 7) != 0)
        return false;

    struct text offered = text_trim(text_of(authorization + 7));
    size_t length = strlen(token), place = 0;
    volatile size_t difference = length ^ text_length(offered);
    for (const char *at = offered.at; at < offered.end; at++) {
        difference |= (unsigned char)(*at ^ token[place]);
        place = (place + 1) % length;
    }
    return difference == 0;
}
