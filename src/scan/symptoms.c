#include "scan/symptoms.h"

#include <math.h>

/* A state counts if it held in this share of the steps: about a quarter of an hour a day. */
#define OFTEN 0.01

/* A pod that uses this much of its request is full. If it often uses more, it has no limit. */
#define FULL_UTILIZATION 0.95
#define PAST_REQUEST 1.1
#define MOSTLY_PAST_REQUEST 0.05

/* Two pods that never use this much of their request would still be idle if one stopped. */
#define IDLE_UTILIZATION 0.25
#define SUGGESTED_UTILIZATION 0.7

#define ASSUMED_TARGET 0.8
#define HPA_TOLERANCE 1.1

/* Memory is taken to follow the load only if that explains this much of how it varies. */
#define LEAST_EXPLAINED 0.25

/* A rollout runs old and new pods at once, so hours this far above the mean are left out. */
#define OUTLYING_MEMORY 1.5

static double target_of(const struct finding *finding)
{
    double target = finding_hpa_target(finding);

    return isnan(target) ? ASSUMED_TARGET : target;
}

struct symptoms symptoms_find(struct arena *arena, const struct past *past, struct finding *finding)
{
    double request = finding->server_capacity, share = 1 / (double)past->steps;
    double full = 0, past_request = 0, stuck = 0, peak_load = 0, peak_of_a_pod = 0;

    for (size_t step = 0; step < past->steps; step++) {
        double utilization = past->load[step] / fmax(past->servers[step], 1) / request;

        full += utilization >= FULL_UTILIZATION ? share : 0;
        past_request += utilization > PAST_REQUEST ? share : 0;
        if (finding->hpa.name && past->replicas[step] >= finding->hpa.max_replicas &&
            utilization > fmin(HPA_TOLERANCE * target_of(finding),
                               fmax(target_of(finding), FULL_UTILIZATION)))
            stuck += share;
        peak_load = fmax(peak_load, past->load[step]);
        peak_of_a_pod = fmax(peak_of_a_pod, past->load[step] / fmax(past->replicas[step], 1));
    }

    bool aims_past_request = finding->hpa.name && target_of(finding) > 1;
    struct symptoms found = {.is_at_maximum = stuck > OFTEN,
                             .outgrew_request =
                                 aims_past_request ||
                                 (past_request > MOSTLY_PAST_REQUEST && stuck <= OFTEN)};
    found.is_short = full > OFTEN && !found.outgrew_request;
    if (found.is_at_maximum)
        finding_warn(
            finding, "at_maximum",
            arena_printf(arena,
                         "it was stuck at maxReplicas %.0f for %.0f%% of the time: raise that",
                         finding->hpa.max_replicas, 100 * stuck));
    if (found.is_short)
        finding_warn(
            finding, "short_of_servers",
            arena_printf(arena,
                         "its pods were full for %.0f%% of the time, so its demand may be higher "
                         "than it shows: add pods, and scan again in a week",
                         100 * full));
    if (found.outgrew_request)
        finding_warn(
            finding, "request_too_low",
            arena_printf(
                arena,
                "its pods use up to %.3g cores and request %.3g, so the request does not say "
                "what one carries: raise it to about %.2g before you tune the count",
                peak_of_a_pod, request, peak_of_a_pod / SUGGESTED_UTILIZATION));
    if (peak_load < 2 * IDLE_UTILIZATION * request)
        finding_warn(
            finding, "request_too_high",
            arena_printf(arena,
                         "all of its pods together use at most %.2g cores, and each requests %.3g: "
                         "lower the request to about %.2g",
                         peak_load, request, fmax(peak_load / SUGGESTED_UTILIZATION, 0.01)));
    return found;
}

/* Sums for a least-squares line through one pod's CPU and its memory. */
struct fit {
    double count, cpu, memory, cpu_squared, memory_squared, product;
};

static struct fit fit_memory(const struct cluster *cluster, const struct workload *workload,
                             double most_memory)
{
    size_t steps_an_hour = (size_t)(cluster->hours.step / cluster->steps.step);
    struct fit fit = {0};

    for (size_t age = 0; age < cluster->hours.count && age * steps_an_hour < cluster->steps.count;
         age++) {
        size_t step = cluster->steps.count - 1 - age * steps_an_hour;
        double cpu = workload->cpu[step] / workload->replicas[step];
        double memory = workload->memory[cluster->hours.count - 1 - age] / workload->replicas[step];

        if (!isfinite(cpu + memory) || memory > most_memory)
            continue;
        fit.count++;
        fit.cpu += cpu;
        fit.memory += memory;
        fit.cpu_squared += cpu * cpu;
        fit.memory_squared += memory * memory;
        fit.product += cpu * memory;
    }
    return fit;
}

void symptoms_check_memory(struct arena *arena, const struct cluster *cluster,
                           const struct workload *workload, struct finding *finding)
{
    double limit = newest_of(workload->memory_limit, cluster->hours.count);
    double allowed = limit > 0 ? limit : newest_of(workload->memory_request, cluster->hours.count);

    if (!workload->memory || !(allowed > 0))
        return;

    struct fit all = fit_memory(cluster, workload, INFINITY);
    struct fit fit = fit_memory(cluster, workload, OUTLYING_MEMORY * all.memory / all.count);
    double covariance = fit.product - fit.cpu * fit.memory / fit.count;
    double cpu_spread = fit.cpu_squared - fit.cpu * fit.cpu / fit.count;
    double memory_spread = fit.memory_squared - fit.memory * fit.memory / fit.count;
    if (!(covariance > 0 && covariance * covariance > LEAST_EXPLAINED * cpu_spread * memory_spread))
        return;

    double cpu = HPA_TOLERANCE * finding->settings.utilization * finding->server_capacity;
    double memory =
        (fit.memory + covariance / cpu_spread * (cpu * fit.count - fit.cpu)) / fit.count;
    if (memory > allowed && cpu * fit.count > fit.cpu)
        finding_warn(
            finding, "memory_short",
            arena_printf(
                arena,
                "its memory follows its load, so fewer pods would each need about %.0f MiB, "
                "and their %s is %.0f MiB: raise that first",
                memory / 0x1p20, limit > 0 ? "limit" : "request", allowed / 0x1p20));
}
