#include "base/fault.h"

#include <stdarg.h>
#include <stdio.h>

const struct fault_kind fault_kinds[FAULT_CODE_COUNT] = {
    [FAULT_NONE] = {"none", 200},
    [FAULT_BAD_JSON] = {"bad_json", 400},
    [FAULT_UNREADABLE_BODY] = {"unreadable_body", 400},
    [FAULT_BAD_REQUEST] = {"bad_request", 400},
    [FAULT_UNAUTHORIZED] = {"unauthorized", 401},
    [FAULT_NOT_FOUND] = {"not_found", 404},
    [FAULT_METHOD_NOT_ALLOWED] = {"method_not_allowed", 405},
    [FAULT_UPLOAD_TIMEOUT] = {"upload_timeout", 408},
    [FAULT_TOO_LARGE] = {"too_large", 413},
    [FAULT_UNSUPPORTED_ENCODING] = {"unsupported_encoding", 415},
    [FAULT_UNKNOWN_PARAMETER] = {"unknown_parameter", 422},
    [FAULT_REPEATED_PARAMETER] = {"repeated_parameter", 422},
    [FAULT_MISSING_PARAMETER] = {"missing_parameter", 422},
    [FAULT_INVALID_PARAMETER] = {"invalid_parameter", 422},
    [FAULT_CONFLICTING_PARAMETERS] = {"conflicting_parameters", 422},
    [FAULT_INVALID_TRACE] = {"invalid_trace", 422},
    [FAULT_AMBIGUOUS_TRACE] = {"ambiguous_trace", 422},
    [FAULT_INFEASIBLE] = {"infeasible", 422},
    [FAULT_OVERFLOW] = {"overflow", 422},
    [FAULT_TOO_HARD] = {"too_hard", 422},
    [FAULT_BUSY] = {"busy", 503},
    [FAULT_OUT_OF_MEMORY] = {"out_of_memory", 503},
    [FAULT_DRAINING] = {"draining", 503},
    [FAULT_NO_DATA] = {"no_data", 503},
    [FAULT_STALE_DATA] = {"stale_data", 503},
    [FAULT_PROMETHEUS_FAILED] = {"prometheus_failed", 503},
    [FAULT_DEADLINE] = {"deadline", 504},
    [FAULT_CANCELLED] = {"cancelled", 503},
};

void fault_set(struct fault *fault, enum fault_code code, struct place place, const char *format,
               ...)
{
    va_list arguments;

    if (fault->code != FAULT_NONE)
        return;
    fault->code = code;
    fault->line = place.line;
    fault->step_plus_1 = place.step_plus_1;
    snprintf(fault->field, sizeof fault->field, "%s", place.field ? place.field : "");
    va_start(arguments, format);
    vsnprintf(fault->detail, sizeof fault->detail, format, arguments);
    va_end(arguments);
}

void fault_prefix(struct fault *fault, const char *context)
{
    struct fault before = *fault;

    snprintf(fault->detail, sizeof fault->detail, "%.200s: %.820s", context, before.detail);
}
