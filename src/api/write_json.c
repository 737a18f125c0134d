#include "api/answer.h"
#include "json/writer.h"

static const char *title_of(unsigned status)
{
    static const struct {
        unsigned status;
        const char *title;
    } titles[] = {{400, "Bad Request"},
                  {401, "Unauthorized"},
                  {404, "Not Found"},
                  {405, "Method Not Allowed"},
                  {408, "Request Timeout"},
                  {413, "Content Too Large"},
                  {415, "Unsupported Media Type"},
                  {422, "Unprocessable Content"},
                  {504, "Gateway Timeout"}};

    for (size_t i = 0; i < LENGTH_OF(titles); i++)
        if (titles[i].status == status)
            return titles[i].title;
    return "Service Unavailable";
}

void api_write_problem(struct buffer *out, const struct fault *fault)
{
    const struct fault_kind *kind = &fault_kinds[fault->code];

    emit_open(out, NULL, '{');
    emit_string(out, "type", "about:blank");
    emit_string(out, "title", title_of(kind->status));
    emit_number(out, "status", kind->status);
    emit_string(out, "code", kind->name);
    emit_string(out, "detail", fault->detail);
    if (fault->field[0])
        emit_string(out, "field", fault->field);
    if (fault->step_plus_1 > 0)
        emit_number(out, "step", (double)(fault->step_plus_1 - 1));
    if (fault->line > 0)
        emit_number(out, "line", (double)fault->line);
    buffer_add(out, "}\n");
}

void api_write_warnings(struct buffer *out, const char *name, const struct task *task)
{
    emit_open(out, name, '[');
    for (size_t i = 0; i < task->warning_count; i++) {
        emit_open(out, NULL, '{');
        emit_string(out, "code", task->warnings[i].code);
        emit_number(out, "count", (double)task->warnings[i].count);
        emit_string(out, "detail", task->warnings[i].detail);
        emit_close(out, '}');
    }
    emit_close(out, ']');
}

static void open_reply(struct buffer *out, const struct answer *answer)
{
    const struct trace *trace = &answer->input->trace;

    emit_open(out, NULL, '{');
    emit_string(out, "algorithm",
                answer->input->parameters.algorithm == RS_EXACT ? "exact" : "approx");
    emit_number(out, "guarantee",
                answer->result.guarantee ? (double)answer->result.guarantee : NAN);
    if (trace->dated)
        emit_time(out, "start", trace->start);
    if (trace->step_seconds > 0)
        emit_number(out, "step_seconds", trace->step_seconds);
    if (answer->input->parameters.include_load)
        emit_numbers(out, "load", trace->load, trace->steps);
}

static void close_reply(struct buffer *out, const struct answer *answer)
{
    api_write_warnings(out, "warnings", answer->task);
    buffer_add(out, "}\n");
}

static void open_costed(struct buffer *out, const char *name, const rs_cost *cost)
{
    emit_open(out, name, '{');
    emit_number(out, "cost", cost->total);
    emit_number(out, "power_ups", (double)cost->power_ups);
}

static void write_baseline(struct buffer *out, const char *name, const struct answer *answer,
                           const rs_cost *baseline)
{
    open_costed(out, name, baseline);
    emit_number(out, "saving", answer_saving(answer, baseline));
    emit_close(out, '}');
}

static void write_change(struct buffer *out, const struct answer *answer, size_t step, bool rising)
{
    const struct trace *trace = &answer->input->trace;
    bool timed = trace->dated && (trace->step_seconds > 0 || step == 0);
    int64_t time = timed ? answer_time_of(answer, step) : 0;

    emit_open(out, NULL, '{');
    emit_number(out, "step", (double)step);
    if (timed)
        emit_time(out, "time", time);
    emit_number(out, "servers", answer->servers[step]);
    if (rising && answer->timing.boot_seconds > 0) {
        emit_number(out, "ask_step", (double)step - (double)rs_boot_steps(answer->timing));
        if (timed)
            emit_time(out, "ask_time", time - llround(answer->timing.boot_seconds * 1000));
    }
    emit_close(out, '}');
}

/* The first step is always listed, so that the list stands without the request. */
static void write_changes(struct buffer *out, const struct answer *answer)
{
    int32_t before = answer->problem.initial_servers;

    emit_open(out, "changes", '[');
    for (size_t step = 0; step < answer->problem.steps; before = answer->servers[step++])
        if (step == 0 || answer->servers[step] != before)
            write_change(out, answer, step, answer->servers[step] > before);
    emit_close(out, ']');
}

void write_schedule_json(struct buffer *out, const struct answer *answer)
{
    const rs_result *result = &answer->result;

    open_reply(out, answer);
    if (answer->input->parameters.format == FORMAT_CHANGES)
        write_changes(out, answer);
    else
        emit_counts(out, "servers", answer->servers, answer->problem.steps);
    emit_open(out, "cost", '{');
    emit_number(out, "total", result->cost.total);
    emit_number(out, "operating", result->cost.operating);
    emit_number(out, "power_up", result->cost.power_up);
    emit_close(out, '}');
    emit_number(out, "power_ups", (double)result->cost.power_ups);
    emit_open(out, "baselines", '{');
    write_baseline(out, "static", answer, &result->static_baseline);
    write_baseline(out, "follow_load", answer, &result->follow_load_baseline);
    emit_close(out, '}');
    if (result->overloaded_steps > 0) {
        emit_open(out, "overload", '{');
        emit_number(out, "steps", (double)result->overloaded_steps);
        emit_number(out, "first_step", (double)result->first_overloaded_step);
        emit_number(out, "cut_load", result->cut_load);
        emit_close(out, '}');
    }
    close_reply(out, answer);
}

void write_recommendation_json(struct buffer *out, const struct answer *answer)
{
    emit_open(out, NULL, '{');
    emit_number(out, "servers", answer->advice.servers);
    emit_string(out, "reason", answer_reason(answer));
    emit_string(out, "policy", policy_names[answer->input->parameters.policy]);
    emit_number(out, "needed_servers", answer->advice.needed);
    emit_number(out, "current_servers", answer->advice.previous);
    close_reply(out, answer);
}

void write_backtest_json(struct buffer *out, const struct answer *answer)
{
    open_reply(out, answer);
    open_costed(out, "optimal", &answer->result.cost);
    emit_close(out, '}');
    emit_open(out, "policies", '{');
    for (size_t policy = 0; policy < RS_POLICY_COUNT; policy++) {
        const rs_outcome *outcome = &answer->outcomes[policy];

        open_costed(out, policy_names[policy], &outcome->cost);
        emit_number(out, "ratio", answer_ratio(answer, &outcome->cost));
        emit_number(out, "unserved_load", outcome->unserved_share);
        emit_counts(out, "servers", outcome->servers, answer->problem.steps);
        emit_close(out, '}');
    }
    emit_close(out, '}');
    close_reply(out, answer);
}
