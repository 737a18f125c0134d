#include "api/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    CHUNK = 64 << 10,
    GZIP_WINDOW = 16 + MAX_WBITS,
    /* Real traces shrink some 3 to 30 times; a thousandfold is a way to waste our memory. */
    GREATEST_RATIO = 200,
    UNPACKED_ANYWAY = 8 << 20
};

bool gzip_recognises(struct text bytes)
{
    return text_skip(&bytes, "\x1f\x8b");
}

static void *allocate(void *arena, unsigned count, unsigned size)
{
    return arena_alloc_block(arena, count, size);
}

static void release(void *arena, void *block)
{
    arena_free(arena, block);
}

static bool within_limits(struct task *task, size_t packed, size_t unpacked)
{
    if (unpacked > task->limits.body_bytes)
        return task_fail(task, FAULT_TOO_LARGE, NOWHERE,
                         "the body unpacks to more than %zu bytes: shorten the trace, or raise "
                         "--max-body",
                         task->limits.body_bytes);
    if (unpacked > UNPACKED_ANYWAY + GREATEST_RATIO * packed)
        return task_fail(task, FAULT_TOO_LARGE, NOWHERE,
                         "the body unpacks to over %d times its size: send it uncompressed",
                         GREATEST_RATIO);
    return task_continues(task);
}

bool gzip_unpack(struct task *task, struct text bytes, struct buffer *out)
{
    z_stream stream = {.next_in = (const Bytef *)bytes.at,
                       .avail_in = (uInt)text_length(bytes),
                       .zalloc = allocate,
                       .zfree = release,
                       .opaque = &task->arena};
    int status = inflateInit2(&stream, GZIP_WINDOW);

    while (status == Z_OK && buffer_reserve(out, CHUNK)) {
        stream.next_out = (Bytef *)out->data + out->length;
        stream.avail_out = CHUNK;
        status = inflate(&stream, Z_NO_FLUSH);
        out->length += CHUNK - stream.avail_out;
        if (!within_limits(task, text_length(bytes), out->length))
            break;
        if (status == Z_STREAM_END && stream.avail_in > 0)
            status = inflateReset(&stream); /* gzip files may be joined end to end */
    }
    inflateEnd(&stream);
    return task_continues(task) &&
           (status == Z_STREAM_END ||
            task_fail(task, FAULT_UNREADABLE_BODY, NOWHERE,
                      "the body is not whole gzip data: compress it again, or leave out "
                      "Content-Encoding"));
}
