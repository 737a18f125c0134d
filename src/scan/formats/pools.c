/* A pools file, with a pool for each workload that has advice. */
#include "json/writer.h"
#include "scan/formats/format.h"

enum { LONGEST_POOL_NAME = 63, HASH_LENGTH = 9 };

/* It is like shop.web. One that had to be changed ends with a hash, so that no two are the same. */
static const char *name_pool(struct arena *arena, const struct finding *finding)
{
    bool is_deployment = strcmp(finding->kind, "Deployment") == 0;
    const char *whole = arena_printf(arena, "%s.%s%s%s", finding->namespace, finding->name,
                                     is_deployment ? "" : ".", is_deployment ? "" : finding->kind);
    struct buffer name = {.arena = arena};

    for (const char *at = whole; *at && name.length < LONGEST_POOL_NAME - HASH_LENGTH; at++)
        if (is_letter(*at) || is_digit(*at) || *at == '-' || *at == '.')
            buffer_append(&name, at, 1);
    if (name.length < strlen(whole))
        buffer_printf(&name, "_%08x", (unsigned)(text_hash(0, text_of(whole)) >> 32));
    return buffer_text(&name);
}

static void write_pool(struct buffer *out, const struct cluster *cluster,
                       const struct finding *finding)
{
    struct queries queries = {
        .arena = out->arena, .dialect = &cluster->dialect, .namespace = finding->namespace};

    json_write_open(out, name_pool(out->arena, finding), '{');
    json_write_string(
        out, "load_query",
        query_workload_cpu(&queries, finding->kind, finding->name, cluster->window_seconds));
    json_write_string(out, "current_servers_query",
                      query_workload_replicas(&queries, finding->kind, finding->name));
    json_write_open(out, "parameters", '{');
    json_write_string(out, "load_type", "served");
    json_write_number(out, "step_seconds", (double)cluster->steps.step);
    json_write_number(out, "server_capacity", finding->server_capacity);
    json_write_number(out, "server_price", finding->server_price);
    json_write_number(out, "boot_seconds", finding->boot_seconds);
    json_write_number(out, "max_unserved", finding->pool_aim);
    json_write_number(out, "min_servers", finding->limits.range.fewest);
    json_write_number(out, "max_servers", finding->limits.range.most);
    json_write_close(out, '}');
    json_write_close(out, '}');
}

static void write_report(struct task *task, struct buffer *out, const struct report *report)
{
    size_t count, written = 0;
    const struct finding *findings = report_findings(report, &count);

    json_write_open(out, NULL, '{');
    json_write_open(out, "pools", '{');
    for (size_t i = 0; i < count; i++) {
        if (findings[i].has_advice) {
            write_pool(out, &report->cluster, &findings[i]);
            written++;
        }
    }
    buffer_add(out, "}}\n");
    if (written == 0)
        fault_set(&task->fault, FAULT_NO_DATA, NO_LOCATION,
                  "no workload has advice, so there is no pool to write: the format text says why");
}

const struct report_format report_pools = {
    .name = "pools", .content_type = "application/json", .write = write_report};
