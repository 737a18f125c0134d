#include "prometheus/aws_credentials.h"

#include <stdlib.h>

#include "base/file.h"
#include "trace/encoding.h"

enum { MAX_FILE_BYTES = 1 << 20 };

static const char **member_named(struct aws_credentials *credentials, struct text name)
{
    if (text_is_one_of(name, "aws_access_key_id"))
        return &credentials->key_id;
    if (text_is_one_of(name, "aws_secret_access_key"))
        return &credentials->secret_key;
    return text_is_one_of(name, "aws_session_token") ? &credentials->session_token : NULL;
}

bool aws_credentials_parse(struct task *task, struct text text, const char *profile,
                           struct aws_credentials *credentials)
{
    bool in_profile = true; /* a file may also have no sections at all */

    *credentials = (struct aws_credentials){0};
    if (!encoding_unwrap(task, &text))
        return false;
    while (text.at < text.end && task_ok(task)) {
        struct text line = text_trim(text_take_line(&text));

        if (text_skip(&line, "[")) {
            in_profile = text_equals(text_trim(text_take(&line, ']')), text_of(profile));
            continue;
        }

        const char **member = member_named(credentials, text_trim(text_take(&line, '=')));
        if (in_profile && member)
            *member = token_from_text(task, line, "each line of the AWS credentials");
    }
    return task_ok(task);
}

static const char *from_environment(struct task *task, const char *name)
{
    const char *value = getenv(name);

    return value && *value ? token_from_text(task, text_of(value), name) : NULL;
}

bool aws_credentials_read(struct task *task, const char *path, struct aws_credentials *credentials)
{
    const char *profile = from_environment(task, "AWS_PROFILE");
    struct buffer file = {.arena = &task->arena};

    profile = profile ? profile : "default";
    if (!path)
        *credentials = (struct aws_credentials){
            .key_id = from_environment(task, "AWS_ACCESS_KEY_ID"),
            .secret_key = from_environment(task, "AWS_SECRET_ACCESS_KEY"),
            .session_token = from_environment(task, "AWS_SESSION_TOKEN"),
        };
    else if (!file_load(task, path, MAX_FILE_BYTES, &file) ||
             !aws_credentials_parse(task, buffer_contents(&file), profile, credentials))
        return false;
    if (credentials->key_id && credentials->secret_key)
        return task_ok(task);
    if (path)
        return task_fail(task, FAULT_MISSING_PARAMETER, NO_LOCATION,
                         "%s needs aws_access_key_id and aws_secret_access_key under [%s]", path,
                         profile);
    return task_fail(
        task, FAULT_MISSING_PARAMETER, NO_LOCATION,
        "signing needs credentials: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or "
        "--prometheus-aws-credentials-file");
}
