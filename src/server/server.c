/* Start-up, the network thread's loop, and an orderly stop. */
#include "server/server.h"

#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "json/writer.h"
#include "pools/file.h"
#include "pools/upkeep.h"
#include "server/http/daemon.h"
#include "server/http/listener.h"
#include "server/http/timeouts.h"
#include "server/routes/routes.h"
#include "server/token.h"
#include "server/work.h"

enum {
    TICK_MS = 50,
    BLOCK_CACHE_SECONDS = 1,
    FETCHERS = 8,
    OTHER_DESCRIPTORS = 128,
    MAX_CONFIGURATION_BYTES = 4 << 20
};

static atomic_int stop_signals;

static void on_stop_signal(int number)
{
    (void)number;
    stop_signals++;
}

static void prepare_process(const struct server_options *options)
{
    struct sigaction stop = {.sa_handler = on_stop_signal, .sa_flags = SA_RESTART};
    struct sigaction ignore = {.sa_handler = SIG_IGN};
    rlim_t wanted = (rlim_t)options->max_connections + EXTRA_CONNECTIONS + OTHER_DESCRIPTORS;
    struct rlimit files;

    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGPIPE, &ignore, NULL);
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur < wanted) {
        files.rlim_cur = wanted < files.rlim_max ? wanted : files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
#ifdef M_MMAP_THRESHOLD
    /*
     * malloc keeps small blocks, to avoid page faults. Large ones are cached by the budget instead.
     */
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 4 * HUGE_PAGE);
#endif
}

static bool load_pools(struct task *task, struct server *server)
{
    struct buffer file = {.arena = &task->arena};

    if (!file_load(task, server->options.pools, MAX_CONFIGURATION_BYTES, &file))
        return false;
    if (pools_parse(task, buffer_contents(&file), &server->pools))
        return true;
    fault_prefix(&task->fault, server->options.pools);
    return false;
}

static bool start_threads(struct task *task, struct server *server)
{
    size_t queue = (size_t)server->options.max_queue;

    server->log = log_start();
    server->solvers = workers_start((size_t)server->options.workers, true, queue);
    if (server->options.pools) {
        server->fetchers = workers_start(FETCHERS, false, queue);
        server->upkeep = upkeep_start(task, &server->pools, &server->memory,
                                      server_options_limits(&server->options));
        if (!server->upkeep)
            return false;
    }
    if (server->options.scan) {
        struct scan_request request =
            server_options_scan(&server->options, &server->pools.prometheus);

        request.budget = &server->memory;
        request.solvers = 1; /* the other cores are for requests */
        server->scanner = scanner_start(request);
    }
    return (server->log && server->solvers && (server->scanner || !server->options.scan) &&
            (server->fetchers || !server->options.pools)) ||
           task_fail(task, FAULT_OUT_OF_MEMORY, NO_LOCATION,
                     "cannot start threads: lower --workers");
}

static void log_message(struct server *server, const char *level, const char *message)
{
    log_begin(server->log, level, message);
    log_end(server->log);
}

static void announce(struct task *task, struct server *server, const struct listener *listener)
{
    struct buffer *line = log_begin(server->log, "info", "listening");

    json_write_string(line, "url",
                      arena_printf(&task->arena, "%s://%s",
                                   server->options.tls_cert ? "https" : "http",
                                   listener->authority));
    json_write_string(line, "version", RS_VERSION);
    json_write_number(line, "workers", server->options.workers);
    log_end(server->log);
    if (!listener->loopback && !server->token)
        log_message(server, "warning",
                    "listening beyond loopback with no token: anyone who can connect may use the "
                    "service; set --token-file or RIGHTSIZE_TOKEN");
    for (size_t i = 0; i < server->pools.count; i++) {
        const struct pool *pool = &server->pools.all[i];

        if (pool_blindness(pool)) {
            json_write_string(log_begin(server->log, "warning", pool_blindness(pool)), "pool",
                              pool->name);
            log_end(server->log);
        }
    }
    log_flush(server->log);
}

/* libmicrohttpd aborts if stopped with a connection suspended, so every request ends first. */
static void serve(struct server *server, struct MHD_Daemon *daemon)
{
    double now = clock_now(), next_tick = now, close_at = 0;
    int events = MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;

    while (server->phase != CLOSING || server->requests_in_flight > 0 ||
           connections_pending(server, now)) {
        MHD_UNSIGNED_LONG_LONG timeout = TICK_MS;

        if (MHD_get_timeout(daemon, &timeout) == MHD_NO || timeout > 0)
            wakeup_wait(&server->wakeup, events, TICK_MS);
        MHD_run(daemon);
        now = clock_now();
        if (stop_signals > 0 && server->phase == SERVING) {
            server->phase = DRAINING;
            close_at = now + server->options.drain_seconds;
            log_message(server, "info", "draining");
        }
        if (stop_signals > 1)
            server->aborting = true;
        if (server->phase == DRAINING && (now >= close_at || server->aborting))
            daemon_stop_listening(server, daemon);
        if (now >= next_tick) {
            next_tick = now + TICK_MS / 1000.0;
            connections_expire(server, now);
            work_expire(server, now);
            budget_free_cached(&server->memory, now - BLOCK_CACHE_SECONDS);
            log_flush(server->log);
        }
    }
}

bool server_run(struct task *task, const struct server_options *options)
{
    struct server server = {
        .metrics = {.table = routes},
        .options = *options,
        .pools = {.prometheus = server_options_prometheus(options),
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .changed = PTHREAD_COND_INITIALIZER},
        .memory = {.limit = (size_t)options->max_memory, .lock = PTHREAD_MUTEX_INITIALIZER}};
    struct MHD_Daemon *daemon = NULL;
    struct listener listener;

    prepare_process(options);
    if (!wakeup_open(&server.wakeup))
        return task_fail(task, FAULT_BUSY, NO_LOCATION, "out of file descriptors: raise ulimit -n");
    if (getrandom(&server.next_request_id, sizeof server.next_request_id, GRND_NONBLOCK) < 0)
        server.next_request_id = (uint64_t)(clock_wall_time() * 1e9);
    if (token_configure(task, options->token_file, &server.token) &&
        (!options->prometheus_url || prometheus_prepare(task, &server.pools.prometheus)) &&
        (!options->pools || load_pools(task, &server)) && start_threads(task, &server) &&
        listener_open(task, options->host, (unsigned)options->port, &listener))
        daemon = daemon_start(task, &server, listener.socket);

    bool started = daemon != NULL;
    if (started) {
        announce(task, &server, &listener);
        serve(&server, daemon);
    }
    upkeep_stop(server.upkeep);
    workers_stop(server.fetchers);
    workers_stop(server.solvers);
    scanner_stop(server.scanner);
    pools_release(&server.pools);
    prometheus_disconnect(&server.pools.prometheus);
    if (started) {
        MHD_stop_daemon(daemon);
        log_message(&server, "info", "stopped");
    }
    log_stop(server.log);
    budget_free_cached(&server.memory, INFINITY);
    wakeup_close(&server.wakeup);
    return started;
}
