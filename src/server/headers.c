#include "server/headers.h"

#include <math.h>

#include "base/number.h"

#define ID_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.:"

bool is_safe_request_id(const char *id)
{
    size_t length = strlen(id);

    return length > 0 && length <= LONGEST_REQUEST_ID && strspn(id, ID_CHARACTERS) == length;
}

/* The weight that an Accept header gives a type by name, or 0. */
static double weight_of(const char *accept, const char *type)
{
    for (struct text rest = text_of(accept); rest.at < rest.end;) {
        struct text entry = text_take(&rest, ',');
        double weight = 1;

        if (!text_is(text_trim(text_take(&entry, ';')), type))
            continue;
        while (entry.at < entry.end) {
            struct text parameter = text_trim(text_take(&entry, ';'));
            if (text_skip(&parameter, "q=") && !number_parse(parameter, &weight))
                weight = 0;
        }
        return weight;
    }
    return 0;
}

bool accept_prefers_csv(const char *accept)
{
    return weight_of(accept, "text/csv") > fmax(weight_of(accept, "application/json"), 0);
}
