#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns 0 or an errno. */
static int read_all(int file, size_t limit, struct buffer *contents)
{
    struct stat status;
    size_t expected = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;

    if (expected > limit)
        return EFBIG;
    for (size_t room = expected + 1; buffer_reserve(contents, room); room = 1) {
        ssize_t got =
            read(file, contents->data + contents->length, contents->capacity - contents->length);

        if (got == 0)
            return 0;
        if (got < 0 && errno != EINTR)
            return errno;
        contents->length += got > 0 ? (size_t)got : 0;
        if (contents->length > limit)
            return EFBIG;
    }
    return ENOMEM;
}

bool file_load(struct task *task, const char *path, size_t limit, struct buffer *contents)
{
    bool standard_input = strcmp(path, "-") == 0;
    int file = standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    int error = file < 0 ? errno : read_all(file, limit, contents);

    if (file >= 0 && !standard_input)
        close(file);
    return error == 0 || task_fail(task, FAULT_UNREADABLE_BODY, NOWHERE, "cannot read %s: %s", path,
                                   strerror(error));
}
