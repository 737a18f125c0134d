#include "api/formats/optimum.h"

#include "api/formats/json.h"
#include "api/formats/summary.h"
#include "api/operations/commitment.h"
#include "api/operations/schedule.h"

void commitment_write(struct buffer *out, const struct answer *answer,
                      const struct optimum *optimum)
{
    const rs_commitment *commitment = &optimum->commitment;

    if (!commitment_is_asked(answer))
        return;
    json_write_number(out, "committed_servers", commitment->chosen.servers);
    json_write_open(out, "commitment", '{');
    json_write_number(out, "utilization", commitment->utilization);
    json_write_number(out, "saving", reply_saving(&optimum->result.cost, &optimum->uncommitted));
    json_write_open(out, "alternatives", '[');
    for (size_t i = 0; i < commitment->alternative_count; i++) {
        reply_open_cost(out, NULL, answer, &commitment->alternatives[i].cost);
        json_write_number(out, "committed_servers", commitment->alternatives[i].servers);
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
    json_write_close(out, '}');
}

void commitment_summarise(struct buffer *out, const struct answer *answer,
                          const struct optimum *optimum)
{
    const rs_commitment *commitment = &optimum->commitment;
    double saving = reply_saving(&optimum->result.cost, &optimum->uncommitted);

    if (!commitment_is_asked(answer))
        return;
    buffer_printf(out,
                  parameters_has(&answer->input->parameters, committed_servers)
                      ? "You have reserved %d server%s."
                      : "Reserve %d server%s.",
                  commitment->chosen.servers, plural((size_t)commitment->chosen.servers));
    if (commitment->chosen.servers > 0 && !isnan(saving))
        buffer_printf(out, " They are needed %s of the time, and %s %s.",
                      phrase_percent(answer, commitment->utilization), saving < 0 ? "add" : "save",
                      phrase_percent(answer, fabs(saving)));
    buffer_printf(out, "\n\n  %10s %14s\n", "reserved", "cost a month");
    for (const rs_committed *other = commitment->alternatives;
         other < commitment->alternatives + commitment->alternative_count; other++)
        buffer_printf(out, "  %10d %14s\n", other->servers,
                      phrase_amount(answer, answer_per_month(answer, other->cost.total)));
    buffer_add(out, "\n");
}

void rules_write_cost(struct buffer *out, const struct answer *answer,
                      const struct optimum *optimum)
{
    double added = optimum->result.cost.total - optimum->without_rules.total;

    if (!optimum->knows_cost_of_rules)
        return;
    json_write_open(out, "rules", '{');
    json_write_number(out, "cost", added);
    reply_write_per_month(out, "cost_per_month", answer, added);
    json_write_number(out, "cost_without", optimum->without_rules.total);
    json_write_number(out, "share", optimum_share_of_rules(optimum));
    json_write_close(out, '}');
}

void rules_summarise_cost(struct buffer *out, const struct answer *answer,
                          const struct optimum *optimum)
{
    if (!optimum->knows_cost_of_rules)
        return;
    buffer_printf(out, "Your rules add %s",
                  phrase_cost(answer, optimum->result.cost.total - optimum->without_rules.total));
    if (!isnan(optimum_share_of_rules(optimum)))
        buffer_printf(out, ", or %s,", phrase_percent(answer, optimum_share_of_rules(optimum)));
    buffer_add(out, " to the best schedule without them.\n");
}

static void write_baseline(struct buffer *out, const char *name, const struct answer *answer,
                           const rs_cost *baseline)
{
    reply_open_cost(out, name, answer, baseline);
    json_write_number(out, "saving", reply_saving(&schedule_of(answer)->result.cost, baseline));
    json_write_close(out, '}');
}

void schedule_write_costs(struct buffer *out, const struct answer *answer)
{
    const rs_result *result = &schedule_of(answer)->result;

    reply_open_total(out, answer, &result->cost);
    if (commitment_is_asked(answer))
        json_write_number(out, "committed", schedule_of(answer)->commitment.chosen.committed);
    json_write_close(out, '}');
    json_write_number(out, "power_ups", (double)result->cost.power_ups);
    reply_write_server_hours(out, answer, schedule_of(answer)->server_seconds);
    json_write_open(out, "baselines", '{');
    write_baseline(out, "static", answer, &result->static_baseline);
    write_baseline(out, "follow_load", answer, &result->follow_load_baseline);
    if (commitment_is_asked(answer))
        write_baseline(out, "uncommitted", answer, &schedule_of(answer)->uncommitted);
    json_write_close(out, '}');
    commitment_write(out, answer, schedule_of(answer));
    rules_write_cost(out, answer, schedule_of(answer));
    if (result->overloaded_steps > 0) {
        json_write_open(out, "overload", '{');
        json_write_number(out, "steps", (double)result->overloaded_steps);
        json_write_number(out, "first_step", (double)result->first_overloaded_step);
        json_write_number(out, "cut_load", result->cut_load);
        json_write_close(out, '}');
    }
}
