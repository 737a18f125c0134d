#include "scan/judge.h"

#include <math.h>

#include "api/api.h"
#include "api/operations/backtest.h"
#include "scan/symptoms.h"

/* Less would not show how one day differs from another. */
enum { SHORTEST_HISTORY_SECONDS = 2 * 86400 };

/* A workload is still running if it has a load in one of this many last steps. */
enum { RECENT_STEPS = 3 };

enum { STEPS_A_DAY = 86400 / SCAN_STEP_SECONDS };

#define ASSUMED_BOOT_SECONDS 60.0

#define GIVE(parameters, name, ...) \
    ((parameters)->name = __VA_ARGS__, (parameters)->given |= PARAMETER_BIT(name))

static bool skip(struct finding *finding, const char *code, const char *detail)
{
    finding->skipped = (struct warning){.code = code, .detail = detail};
    return false;
}

static bool has_target(const struct autoscaler *hpa)
{
    return !isnan(hpa->utilization) || !isnan(hpa->cores);
}

static bool may_be_advised(struct arena *arena, const struct cluster *cluster,
                           const struct workload *workload, struct finding *finding)
{
    const struct autoscaler *hpa = &workload->hpa;
    size_t steps = cluster->steps.count;

    if (strcmp(workload->kind, "StatefulSet") == 0 && !hpa->name)
        return skip(finding, "stateful",
                    "it is a StatefulSet with no HPA, whose count may matter to its data");
    if (!workload->cpu || !workload->replicas ||
        isnan(newest_of(workload->cpu + steps - RECENT_STEPS, RECENT_STEPS)))
        return skip(finding, "not_running",
                    "none of its pods reports CPU use at the end of the history");
    if (workload->lacks_request || !(newest_of(workload->cpu_request, cluster->hours.count) > 0))
        return skip(
            finding, "no_request",
            "a container has no CPU request, which an HPA needs: set one. If it is a sidecar "
            "that has one, let kube_pod_init_container_info and its requests through");
    if (hpa->other_metric)
        return skip(
            finding, "other_metric",
            arena_printf(arena,
                         "its HPA is driven by %s, which cannot be replayed from the pods' CPU",
                         hpa->other_metric));
    if (hpa->name && strstr(hpa->name, KEDA_HPA_PREFIX) == hpa->name && !has_target(hpa))
        return skip(finding, "other_metric",
                    "KEDA scales it by a metric that is not known: let " HPA_METRIC
                    "_spec_target_metric through");
    return true;
}

/* People rarely change a count more than once a day. */
static bool seems_autoscaled(const struct past *past)
{
    size_t changes = 0;

    for (size_t step = 1; step < past->steps; step++)
        changes += past->replicas[step] != past->replicas[step - 1];
    return changes > past->steps / STEPS_A_DAY;
}

static void say_what_is_assumed(struct arena *arena, const struct workload *workload,
                                const struct past *past, struct finding *finding)
{
    const struct autoscaler *hpa = &workload->hpa;

    if (isnan(workload->boot_seconds))
        finding_warn(finding, "boot_assumed",
                     "its boot is taken to be 60 s: let kube_pod_status_ready_time through");
    if (workload->counts_pods)
        finding_warn(finding, "replicas_assumed",
                     "its count is taken from its pods, finished ones included: let the replica "
                     "metrics of kube-state-metrics through");
    if (hpa->name && (hpa->is_matched_by_name || !has_target(hpa)))
        finding_warn(
            finding, "hpa_assumed",
            arena_printf(
                arena,
                "the HPA %s is taken to scale it by CPU alone: check that, or let " HPA_METRIC
                "_info and _spec_target_metric through",
                hpa->name));
    if (!hpa->name && workload->unmatched_hpa)
        finding_warn(finding, "hpa_assumed",
                     arena_printf(arena,
                                  "it is taken to have no HPA, but the target of %s is not known: "
                                  "check that before you add one",
                                  workload->unmatched_hpa));
    else if (!hpa->name && seems_autoscaled(past))
        finding_warn(finding, "hpa_assumed",
                     "no HPA is known, but its count often changes: find out what scales it before "
                     "you add one");
    if (hpa->has_changed || past->request_has_changed)
        finding_warn(finding, "settings_changed",
                     arena_printf(arena,
                                  "its %s changed within the history, and today's cost is the mean "
                                  "of before and after",
                                  past->request_has_changed ? "CPU request" : "HPA"));
    if (past->measured_steps < past->steps - past->steps / 20)
        finding_warn(
            finding, "filled",
            arena_printf(arena, "%zu of its %zu steps have no data, and took the larger neighbour",
                         past->steps - past->measured_steps, past->steps));
}

static double mean_of(const double *values, size_t count)
{
    double total = 0;

    for (size_t i = 0; i < count; i++)
        total += values[i];
    return total / (double)count;
}

static struct input describe_backtest(const struct cluster *cluster, const struct past *past,
                                      const struct finding *finding, bool keeps_maximum)
{
    struct input input = {.parameters = parameters_default(),
                          .trace = {.load = past->load,
                                    .steps = past->steps,
                                    .step_seconds = (double)cluster->steps.step,
                                    .dated = true,
                                    .start = 1000 * finding->chart.start}};
    struct parameters *given = &input.parameters;
    /* One pod is an outage at every restart, so a workload that has two keeps two. */
    double fewest =
        past->replicas[past->steps - 1] >= 2 || mean_of(past->replicas, past->steps) >= 2 ? 2 : 1;

    GIVE(given, load_type, LOAD_SERVED);
    GIVE(given, server_capacity, finding->server_capacity);
    GIVE(given, server_price, finding->server_price);
    GIVE(given, boot_seconds, finding->boot_seconds);
    GIVE(given, min_servers, (struct number_list){.value = fewest, .count = 1});
    GIVE(given, observed_servers,
         (struct number_list){.values = past->servers, .count = past->steps});
    GIVE(given, on_overload, OVERLOAD_SATURATE);
    if (keeps_maximum && finding->hpa.max_replicas >= fewest)
        GIVE(given, max_servers,
             (struct number_list){.value = finding->hpa.max_replicas, .count = 1});
    return input;
}

static struct figures figures_of(const struct input *input, const rs_outcome *outcome)
{
    double seconds = (double)input->trace.steps * input->trace.step_seconds;

    return (struct figures){.cost_per_month =
                                outcome->cost.total * (HOURS_IN_A_MONTH * 3600 / seconds),
                            .mean_servers = outcome->server_seconds / seconds,
                            .unserved_load = outcome->unserved.total};
}

static void write_nothing(struct buffer *out, const struct answer *answer)
{
    (void)out;
    (void)answer;
}

static bool run_backtest(struct task *task, const struct input *input, struct finding *finding)
{
    static const struct reply_format no_reply = {.operation = &backtest_operation,
                                                 .write = write_nothing};
    struct api_request request = {.operation = &backtest_operation, .default_format = &no_reply};
    struct api_reply reply;

    if (!api_answer_input(task, &request, input, &reply))
        return false;

    const rs_backtest *replays = &((const struct backtest *)reply.result)->replays;
    const rs_advice *advice = &replays->advice[RS_AS_ASKED];
    finding->today = figures_of(input, &replays->outcomes[RS_OBSERVED]);
    finding->has_advice = advice->has_hpa;
    finding->leave_as_is = advice->leave_as_is;
    finding->advised = figures_of(input, &advice->hpa);
    finding->pooled = figures_of(input, &advice->adaptive);
    finding->settings = advice->hpa.hpa;
    finding->limits = advice->limits;
    finding->max_unserved = advice->max_unserved;
    finding->pool_aim = advice->adaptive_aim;
    finding->checked_unserved = advice->check.unserved.total;
    return true;
}

/* The backtest's other warnings are about policies that a scan does not show. */
static void pass_warnings_on(const struct task *task, struct finding *finding)
{
    for (size_t i = 0; i < task->warning_count; i++)
        if (strcmp(task->warnings[i].code, "advice_missed") == 0)
            finding_warn(finding, task->warnings[i].code, task->warnings[i].detail);
}

static bool exceeds(const struct past *past, double most)
{
    for (size_t step = 0; step < past->steps; step++)
        if (past->servers[step] > most)
            return true;
    return false;
}

static bool advise(struct task *task, const struct cluster *cluster,
                   const struct workload *workload, const struct past *past, double max_unserved,
                   struct finding *finding)
{
    struct symptoms symptoms = symptoms_find(&task->arena, past, finding);
    bool lacks_servers = symptoms.is_short || symptoms.is_at_maximum;
    struct input input = describe_backtest(cluster, past, finding,
                                           finding->hpa.name && !lacks_servers &&
                                               !exceeds(past, finding->hpa.max_replicas));

    if (max_unserved > 0)
        GIVE(&input.parameters, max_unserved, max_unserved);
    if (!run_backtest(task, &input, finding))
        return false;
    finding->today.mean_servers = mean_of(past->replicas, past->steps);
    finding->has_advice &= !symptoms.outgrew_request;
    /* A full fleet hides what it drops, so it only seems to be as good as the advice. */
    finding->leave_as_is &= !lacks_servers;
    if (finding_has_change(finding)) {
        pass_warnings_on(task, finding);
        symptoms_check_memory(&task->arena, cluster, workload, finding);
    }
    say_what_is_assumed(&task->arena, workload, past, finding);
    return task_ok(task);
}

static void measure(const struct cluster *cluster, const struct workload *workload,
                    const struct past *past, struct finding *finding)
{
    double gibibytes = fmax(newest_of(workload->memory_request, cluster->hours.count), 0) / 0x1p30;

    finding->hpa = workload->hpa;
    finding->server_capacity = newest_of(workload->cpu_request, cluster->hours.count);
    finding->server_price =
        finding->server_capacity * cluster->cpu_price + gibibytes * cluster->memory_price;
    finding->boot_seconds =
        isnan(workload->boot_seconds) ? ASSUMED_BOOT_SECONDS : workload->boot_seconds;
    finding->mean_load = mean_of(past->load, past->steps);
    past_draw(cluster, past, &finding->chart);
}

void judge_workload(struct task *task, const struct cluster *cluster,
                    const struct workload *workload, double max_unserved, struct finding *finding)
{
    struct past past;

    if (!may_be_advised(&task->arena, cluster, workload, finding))
        return;
    if (past_make(&task->arena, cluster, workload, &past)) {
        double seconds = (double)past.measured_steps * (double)cluster->steps.step;

        if (seconds < SHORTEST_HISTORY_SECONDS) {
            skip(finding, "short_history",
                 arena_printf(&task->arena, "it has %.0f hours of history, and advice needs 48",
                              floor(seconds / 3600)));
            return;
        }
        measure(cluster, workload, &past, finding);
        if (advise(task, cluster, workload, &past, max_unserved, finding))
            return;
    }
    task_record_failure(task);
    skip(finding, "backtest_failed", task->fault.detail);
}
