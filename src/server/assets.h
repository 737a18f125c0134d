/* Files that the build embeds: the page and the API's description. */
#ifndef SERVER_ASSETS_H
#define SERVER_ASSETS_H

#include <stddef.h>

struct asset {
    const char *path, *content_type;
    const unsigned char *bytes;
    size_t size;
};

/* Ends with {0}. */
extern const struct asset assets[];

#endif
