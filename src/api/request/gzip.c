#include "api/request/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    CHUNK = 64 << 10,
    GZIP_WINDOW = 16 + MAX_WBITS,
    /*
     * Real traces compress 3 to 30 times. A far higher ratio would let a tiny body use much memory.
     */
    MAX_RATIO = 200,
    BASE_UNPACKED_BYTES = 8 << 20
};

bool gzip_detect(struct text bytes)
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
        return task_fail(task, FAULT_TOO_LARGE, NO_LOCATION,
                         "the body unpacks to more than %zu bytes: shorten the trace, or raise "
                         "--max-body",
                         task->limits.body_bytes);
    if (unpacked > BASE_UNPACKED_BYTES + MAX_RATIO * packed)
        return task_fail(task, FAULT_TOO_LARGE, NO_LOCATION,
                         "the body unpacks to over %d times its size: send it uncompressed",
                         MAX_RATIO);
    return task_poll(task);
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
    return task_ok(task) &&
           (status == Z_STREAM_END ||
            task_fail(task, FAULT_UNREADABLE_BODY, NO_LOCATION,
                      "the body is not whole gzip data: compress it again, or leave out "
                      "Content-Encoding"));
}
