/*
 * Preloaded, this fails one allocation in the whole process, libraries included. The test shares
 * its two counters through the file that FAILING_MALLOC names.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*,*-parameter-name) */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static struct {
    _Atomic long until_failure, live;
} unshared, *counters = &unshared;

__attribute__((constructor)) static void share_counters(void)
{
    const char *path = getenv("FAILING_MALLOC");

    if (path)
        counters =
            mmap(NULL, sizeof *counters, PROT_READ | PROT_WRITE, MAP_SHARED, open(path, O_RDWR), 0);
}

static bool fails(void)
{
    if (--counters->until_failure != 0)
        return false;
    errno = ENOMEM;
    return true;
}

static void *counted(void *block)
{
    counters->live += block != NULL;
    return block;
}

void *malloc(size_t size)
{
    return fails() ? NULL : counted(__libc_malloc(size));
}

void *calloc(size_t count, size_t size)
{
    return fails() ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *block, size_t size)
{
    if (!block)
        return malloc(size);
    return fails() ? NULL : __libc_realloc(block, size);
}

int posix_memalign(void **block, size_t alignment, size_t size)
{
    *block = fails() ? NULL : counted(__libc_memalign(alignment, size));
    return *block ? 0 : ENOMEM;
}

void free(void *block)
{
    counters->live -= block != NULL;
    __libc_free(block);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*,*-parameter-name) */
