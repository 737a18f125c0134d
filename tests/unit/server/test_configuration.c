#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "call.h"
#include "pools/file.h"
#include "server/cgroup.h"
#include "server/options.h"
#include "server/token.h"
#include "suite.h"

#define POOL(members) "{\"pools\":{\"web\":{" members "}}}"
#define QUERY "\"load_query\":\"up\","
#define FLEET "\"max_servers\":9,\"power_up_cost\":6"

/* clang-format off */
static const char *const bad_pools[][2] = {
    {"{\"pools\":{\n\"web\":}}", "line 2"},
    {"{\"pools\":{}}", "at least one pool"},
    {"{\"pools\":{\"a\\\"b\":{}}}", "pool 'a\"b': a name must be"},
    {POOL("\"query\":\"up\""), "pool 'web': 'query' is not a known name: did you mean load_query?"},
    {POOL("\"parameters\":{" FLEET "}"), "pool 'web': load_query is required"},
    {POOL(QUERY "\"history_seconds\":\"2 months\""), "pool 'web': history_seconds is '2 months'"},
    {POOL(QUERY "\"parameters\":{\"max_servers\":9}"), "pool 'web': say what a server costs"},
    {POOL(QUERY "\"parameters\":{" FLEET ",\"min_servers\":10}"), "min_servers is 10 but max_servers is 9"},
    {POOL(QUERY "\"parameters\":{" FLEET ",\"price\":[1]}"), "price must be one number"},
    {POOL(QUERY "\"parameters\":{" FLEET ",\"load\":[1]}"), "load has no meaning"},
    {POOL(QUERY "\"parameters\":{" FLEET ",\"step_seconds\":1}"), "at most 200000 steps"},
};
/* clang-format on */

START_TEST(a_bad_pools_file_names_the_place)
{
    struct task task = {.limits = TEST_LIMITS};
    struct pools pools;

    ck_assert(!pools_parse(&task, text_of(bad_pools[_i][0]), &pools));
    assert_contains(task.fault.detail, bad_pools[_i][1]);
    arena_clear(&task.arena, NULL);
}
END_TEST

START_TEST(flags_override_the_environment)
{
    struct task task = {0};
    struct server_options options;

    setenv("RIGHTSIZE_MAX_BODY", "2MiB", 1);
    setenv("RIGHTSIZE_WORKERS", "many", 1);
    setenv("RIGHTSIZE_PORT", "tcp://127.0.0.1:80", 1);
    ck_assert(
        server_options_read(&task, FOR_SERVE, &(struct argument){"workers", "3"}, 1, &options));
    ck_assert(options.max_body == 2 << 20 && options.workers == 3 && options.port == 8080);
    ck_assert_str_eq(options.host, "127.0.0.1");
    ck_assert(!server_options_read(&task, FOR_SERVE, NULL, 0, &options));
    assert_contains(task.fault.detail, "RIGHTSIZE_WORKERS is 'many'");
    arena_clear(&task.arena, NULL);
}
END_TEST

START_TEST(a_scans_flags_need_a_scan)
{
    struct task task = {0};
    struct server_options options;
    const struct argument given[] = {
        {"max_unserved", "1%"}, {"scan", "true"}, {"prometheus_url", "http://localhost:9090"}};

    ck_assert(server_options_read(&task, FOR_SERVE, given, 3, &options));
    ck_assert(!server_options_read(&task, FOR_SERVE, given, 1, &options));
    assert_contains(task.fault.detail, "max_unserved applies only to a scan: add --scan");
    arena_clear(&task.arena, NULL);
}
END_TEST

START_TEST(only_the_whole_token_is_admitted)
{
    static const char *const wrong[] = {"Bearer secre", "Bearer secretsecret", "Bearer ", "secret",
                                        "Basic secret", "Bearer Secret",       NULL};

    ck_assert(token_matches("secret", "bearer secret"));
    for (int i = 0; i < COUNT_OF(wrong); i++)
        ck_assert(!token_matches("secret", wrong[i]));
}
END_TEST

/* A line of /proc/self/cgroup, a folder, and files in that folder. */
static const char *const hierarchies[][8] = {
    {"0::/pod/container\n", "pod", "pod/cpu.max", "50000 100000\n", "pod/memory.max", "4096\n",
     "cpu.max", "max 100000\n"},
    {"3:cpu,memory:/elsewhere\n", "cpu,memory", "cpu,memory/cpu.cfs_quota_us", "50000\n",
     "cpu,memory/cpu.cfs_period_us", "100000\n", "cpu,memory/memory.limit_in_bytes", "4096\n"},
};

static void write_file(const char *path, const char *contents)
{
    FILE *file = fopen(path, "w");

    ck_assert(file && fputs(contents, file) >= 0 && fclose(file) == 0);
}

START_TEST(a_container_quota_is_respected)
{
    const char *const *hierarchy = hierarchies[_i];
    char root[] = "/tmp/rightsize-XXXXXX";

    ck_assert(mkdtemp(root) && chdir(root) == 0 && mkdir(hierarchy[1], 0700) == 0);
    write_file("membership", hierarchy[0]);
    ck_assert(cgroup_read_limits("membership", root).cpus >= 1);
    for (size_t i = 2; i < 8; i += 2)
        write_file(hierarchy[i], hierarchy[i + 1]);

    struct resource_limits limits = cgroup_read_limits("membership", root);
    ck_assert(limits.cpus == 0.5 && limits.memory == 4096);
    for (size_t i = 2; i < 8; i += 2)
        remove(hierarchy[i]);
    ck_assert(remove("membership") == 0 && remove(hierarchy[1]) == 0 && remove(root) == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_bad_pools_file_names_the_place, bad_pools);
    tcase_add_test(tests, flags_override_the_environment);
    tcase_add_test(tests, a_scans_flags_need_a_scan);
    tcase_add_test(tests, only_the_whole_token_is_admitted);
    add_table_test(tests, a_container_quota_is_respected, hierarchies);
}
