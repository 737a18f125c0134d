#include "api/formats/reason.h"

#include "api/operations/phrases.h"
#include "base/units.h"

bool reason_has_expectation(const struct answer *answer)
{
    return answer_max_unserved(answer) > 0 && answer->timing.boot_seconds > 0;
}

static const char *explain_expectation(const struct answer *answer)
{
    const rs_recommendation *result = answer->result;
    char boot[DURATION_SIZE];

    if (!reason_has_expectation(answer) || result->reason == RS_LACKS_HISTORY)
        return "";
    return arena_printf(
        &answer->task->arena,
        " A load of about %s is expected within the %s boot, and they carry up to %s%s.",
        phrase_amount(answer, result->expected_load),
        format_duration(boot, answer->timing.boot_seconds),
        phrase_amount(answer, result->servers * answer->problem.server_capacity),
        result->reason != RS_COVERS_RISK
            ? ""
            : arena_printf(&answer->task->arena,
                           ", the cheapest margin for dropping at most %s of the load",
                           phrase_percent(answer, answer->input->parameters.max_unserved)));
}

const char *reason_for(const struct answer *answer)
{
    static const char *const because[] = {
        [RS_MEETS_NEED] = "",
        [RS_MEETS_MINIMUM] = ", but min_servers is higher",
        [RS_OVERLOADED] = ", which is more than max_servers allows",
        [RS_RISE_LIMITED] = ", but max_scale_up allows no more in this step",
        [RS_FALL_LIMITED] = ", but max_scale_down allows no fewer in this step",
        [RS_SATURATED] = "",
        [RS_MAY_BE_SATURATED] =
            ", but the servers may be saturated, and more of them will show whether they are",
        [RS_KEEPS_LOAD_VISIBLE] =
            ", but the load is measured on the servers, so they need room to show a rise",
        [RS_MEETS_RULES] = ", but your rules ask for more",
        [RS_ASKS_AHEAD] = ", and more is expected by the time that new servers have booted",
        [RS_AWAITS_MINIMUM] = ", and more must start now to be ready when min_servers rises",
        [RS_COVERS_RISK] = "",
        [RS_LACKS_HISTORY] = ", and the history is too short to trust a smaller margin",
        [RS_SPREADS_LOAD] = ", but running more costs less",
        [RS_HOLDS_SPARE] = ", and keeping the rest should cost less than starting them again",
        [RS_HOLDS_FOR_FORECAST] = ", and the forecast needs the rest again soon",
        [RS_AWAITS_END_OF_STEP] = ", and a fall waits until the present step is over",
        [RS_FALLS_BACK] = ", and the count is kept near lazy's until adaptive has a better record",
    };
    const rs_recommendation *result = answer->result;
    const char *verb = result->servers > result->previous ? "Scale up to" : "Scale down to";
    const char *need = result->is_saturated ? "the fleet is saturated, so the demand is higher "
                                              "than the load shows, and likely needs"
                                            : "the present load needs";

    return arena_printf(&answer->task->arena, "%s %d server%s: %s %s%d%s.%s",
                        result->servers == result->previous ? "Keep" : verb, result->servers,
                        plural((size_t)result->servers), need,
                        result->needed == INT32_MAX ? "over " : "", result->needed,
                        because[result->reason], explain_expectation(answer));
}
