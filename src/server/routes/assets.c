/* The page's files, and the API's description. */
#include "server/assets.h"

#include "json/writer.h"
#include "server/routes/handlers.h"

/* The chart library writes inline styles. */
#define PAGE_POLICY                                                                           \
    "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; frame-ancestors " \
    "'none'"

/* This one is written from the parameter table. It is for the page, and no part of the API. */
#define PARAMETERS_PATH "/parameters.json"

static void list_parameters(struct exchange *exchange)
{
    struct buffer out = {.arena = &exchange->task.arena};

    json_write_open(&out, NULL, '{');
    for (const struct operation *const *operation = operations; *operation; operation++) {
        json_write_open(&out, (*operation)->name, '[');
        for (const struct setting *setting = parameter_table; setting->name; setting++)
            if (setting->group & (*operation)->takes.groups)
                json_write_string(&out, NULL, setting->name);
        json_write_close(&out, ']');
    }
    json_write_close(&out, '}');
    exchange_set_body(exchange, "application/json", out.data, out.length);
}

static const struct asset *find_asset(const char *path)
{
    for (const struct asset *asset = assets; asset->path; asset++)
        if (strcmp(path, asset->path) == 0)
            return asset;
    return NULL;
}

bool asset_exists(const char *path)
{
    return find_asset(path) || strcmp(path, PARAMETERS_PATH) == 0;
}

void asset_respond(struct exchange *exchange)
{
    const struct asset *asset = find_asset(exchange->path);

    if (asset)
        exchange_set_body(exchange, asset->content_type, asset->bytes, asset->size);
    else
        list_parameters(exchange);
    exchange_add_header(exchange, "Content-Security-Policy", PAGE_POLICY);
    exchange_add_header(exchange, MHD_HTTP_HEADER_CACHE_CONTROL, "no-cache");
}
