#include "prometheus/client.h"

#include <assert.h>
#include <curl/curl.h>

#include "base/file.h"
#include "prometheus/aws_credentials.h"
#include "prometheus/refusal.h"

enum { MAX_REPLY_BYTES = 32 << 20, POLL_MS = 20 };

struct transfer {
    struct task *task;
    CURL *curl;
    struct curl_slist *headers;
    struct buffer *reply;
    CURLcode result;
    long status;
};

static bool is_base_url(const char *url)
{
    CURLU *parsed = curl_url();
    bool valid = parsed && curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK;

    curl_url_cleanup(parsed);
    return valid && !strpbrk(url, "?#") &&
           (strncmp(url, "http://", 7) == 0 || strncmp(url, "https://", 8) == 0);
}

bool prometheus_prepare(struct task *task, const struct prometheus *prometheus)
{
    struct buffer authorities = {.arena = &task->arena};
    struct aws_credentials credentials;

    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
        return task_fail(task, FAULT_PROMETHEUS_FAILED, NO_LOCATION, "libcurl cannot start");
    /* The URL may hold a password, so it is never quoted. */
    if (!is_base_url(prometheus->url))
        return task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                         "--prometheus-url must be like http://prometheus:9090, with no query: put "
                         "that in a pool's query_parameters");
    if (prometheus->aws_region && prometheus->token_file)
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, NO_LOCATION,
                         "--prometheus-aws-region and --prometheus-token-file both set the "
                         "Authorization header: keep one");
    if (prometheus->aws_credentials_file && !prometheus->aws_region)
        return task_fail(task, FAULT_MISSING_PARAMETER, NO_LOCATION,
                         "--prometheus-aws-credentials-file needs --prometheus-aws-region");
    return (!prometheus->token_file || token_from_file(task, prometheus->token_file)) &&
           (!prometheus->ca || file_load(task, prometheus->ca, MAX_REPLY_BYTES, &authorities)) &&
           (!prometheus->aws_region ||
            aws_credentials_read(task, prometheus->aws_credentials_file, &credentials));
}

static size_t receive(const char *bytes, size_t size, size_t count, void *context)
{
    struct transfer *transfer = context;

    if (transfer->reply->length > MAX_REPLY_BYTES)
        fault_set(&transfer->task->fault, FAULT_TOO_LARGE, NO_LOCATION,
                  "Prometheus sent over %d MiB: add the series up in the pool's query",
                  MAX_REPLY_BYTES >> 20);
    buffer_append(transfer->reply, bytes, size * count);
    return task_ok(transfer->task) ? size * count : 0;
}

static void add_escaped(struct buffer *form, const char *text)
{
    for (const char *at = text; *at; at++) {
        if (is_letter(*at) || is_digit(*at) || *at == '_')
            buffer_append(form, at, 1);
        else
            buffer_printf(form, "%%%02X", (unsigned char)*at);
    }
}

static void add_field(struct buffer *form, const char *name, const char *value)
{
    buffer_add(form, "&");
    add_escaped(form, name);
    buffer_add(form, "=");
    add_escaped(form, value);
}

static const char *make_form(const struct prometheus_session *session,
                             const struct prometheus_query *query, bool asks_for_whole)
{
    /* These ask Thanos and VictoriaMetrics for whole replies. Most other servers ignore them. */
    static const char *const defaults[][2] = {{"partial_response", "false"},
                                              {"deny_partial_response", "1"}};
    struct buffer form = {.arena = &session->task->arena};
    const char *name;
    json_t *value;

    if (query->step > 0)
        buffer_printf(&form, "start=%lld&step=%lld&", (long long)query->start,
                      (long long)query->step);
    buffer_printf(&form, "%s=%lld", query->step > 0 ? "end" : "time", (long long)query->end);
    add_field(&form, "query", query->promql);
    for (size_t i = 0; asks_for_whole && i < ARRAY_LENGTH(defaults); i++)
        if (!json_object_get(session->query_parameters, defaults[i][0]))
            add_field(&form, defaults[i][0], defaults[i][1]);
    json_object_foreach(session->query_parameters, name, value)
        add_field(&form, name, json_string_value(value));
    return buffer_text(&form);
}

static const char *make_url(struct task *task, const char *base,
                            const struct prometheus_query *query)
{
    int length = (int)strlen(base);

    return arena_printf(&task->arena, "%.*s/api/v1/query%s", length - (base[length - 1] == '/'),
                        base, query->step > 0 ? "_range" : "");
}

static bool add_header(struct transfer *transfer, const char *name, const char *value)
{
    struct curl_slist *longer = curl_slist_append(
        transfer->headers, arena_printf(&transfer->task->arena, "%s: %s", name, value));

    transfer->headers = longer ? longer : transfer->headers;
    return longer != NULL;
}

/* The files are read each time, because they are rotated. */
static bool authorise(struct transfer *transfer, const struct prometheus *prometheus)
{
    struct task *task = transfer->task;
    struct aws_credentials aws;
    CURL *curl = transfer->curl;

    if (prometheus->token_file) {
        const char *token = token_from_file(task, prometheus->token_file);

        return token && !curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER) &&
               !curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, token);
    }
    if (!prometheus->aws_region)
        return true;
    return aws_credentials_read(task, prometheus->aws_credentials_file, &aws) &&
           !curl_easy_setopt(
               curl, CURLOPT_AWS_SIGV4,
               arena_printf(&task->arena, "aws:amz:%s:aps", prometheus->aws_region)) &&
           !curl_easy_setopt(curl, CURLOPT_USERNAME, aws.key_id) &&
           !curl_easy_setopt(curl, CURLOPT_PASSWORD, aws.secret_key) &&
           (!aws.session_token || add_header(transfer, "X-Amz-Security-Token", aws.session_token));
}

static bool configure(struct transfer *transfer, const struct prometheus_session *session,
                      const struct prometheus_query *query, bool asks_for_whole)
{
    const struct prometheus *prometheus = session->prometheus;
    CURL *curl = transfer->curl;
    const char *name;
    json_t *value;

    json_object_foreach(session->headers, name, value)
        if (!add_header(transfer, name, json_string_value(value)))
            return false;
    if (prometheus->ca && (curl_easy_setopt(curl, CURLOPT_CAINFO, prometheus->ca) ||
                           curl_easy_setopt(curl, CURLOPT_CAPATH, NULL)))
        return false;
#if CURL_AT_LEAST_VERSION(7, 87, 0)
    curl_easy_setopt(curl, CURLOPT_QUICK_EXIT,
                     1L); /* or a stuck DNS lookup outlasts the deadline */
#endif
    return authorise(transfer, prometheus) &&
           !curl_easy_setopt(curl, CURLOPT_HTTPHEADER, transfer->headers) &&
           !curl_easy_setopt(curl, CURLOPT_URL, make_url(transfer->task, prometheus->url, query)) &&
           !curl_easy_setopt(curl, CURLOPT_POSTFIELDS, make_form(session, query, asks_for_whole)) &&
           !curl_easy_setopt(curl, CURLOPT_USERAGENT, "rightsize/" RS_VERSION) &&
           !curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L) &&
           !curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive) &&
           !curl_easy_setopt(curl, CURLOPT_WRITEDATA, transfer) && task_ok(transfer->task);
}

/* Connecting takes longer than a poll's own work, so a session takes over an earlier one's. */
static CURLM *take_transfers(struct prometheus *prometheus)
{
    CURLM *transfers = NULL;

    for (size_t i = 0; !transfers && i < PROMETHEUS_IDLE_SESSIONS; i++)
        transfers = atomic_exchange(&prometheus->idle_transfers[i], NULL);
    if (!transfers && (transfers = curl_multi_init()))
        curl_multi_setopt(transfers, CURLMOPT_MAXCONNECTS, (long)PROMETHEUS_MOST_CALLS);
    return transfers;
}

/* Runs the transfers side by side, and stops as soon as the task is cancelled. */
static void perform(struct prometheus_session *session, struct transfer *transfers, size_t count)
{
    int running = 0, unread = 0;

    if (!session->transfers)
        session->transfers = take_transfers(session->prometheus);
    for (size_t i = 0; session->transfers && i < count; i++)
        if (curl_multi_add_handle(session->transfers, transfers[i].curl) == CURLM_OK)
            transfers[i].result = CURLE_ABORTED_BY_CALLBACK;
    while (session->transfers && curl_multi_perform(session->transfers, &running) == CURLM_OK &&
           running > 0 && task_poll(session->task))
        curl_multi_poll(session->transfers, NULL, 0, POLL_MS, NULL);
    for (const CURLMsg *ending;
         session->transfers && (ending = curl_multi_info_read(session->transfers, &unread));)
        for (size_t i = 0; i < count; i++)
            if (transfers[i].curl == ending->easy_handle)
                transfers[i].result = ending->data.result;
    for (size_t i = 0; session->transfers && i < count; i++) {
        curl_easy_getinfo(transfers[i].curl, CURLINFO_RESPONSE_CODE, &transfers[i].status);
        curl_multi_remove_handle(session->transfers, transfers[i].curl);
    }
}

void prometheus_session_end(struct prometheus_session *session)
{
    for (size_t i = 0; session->transfers && i < PROMETHEUS_IDLE_SESSIONS; i++)
        session->transfers =
            atomic_exchange(&session->prometheus->idle_transfers[i], session->transfers);
    curl_multi_cleanup(session->transfers);
    session->transfers = NULL;
}

void prometheus_disconnect(struct prometheus *prometheus)
{
    for (size_t i = 0; i < PROMETHEUS_IDLE_SESSIONS; i++)
        curl_multi_cleanup(atomic_exchange(&prometheus->idle_transfers[i], NULL));
}

/* Returns whether every call got a reply, whatever its status. */
static bool exchange(struct prometheus_session *session, struct prometheus_call *calls,
                     size_t count, bool asks_for_whole, struct transfer *transfers)
{
    struct task *task = session->task;
    bool configured = true;

    for (size_t i = 0; i < count; i++) {
        calls[i].reply.arena = &task->arena;
        calls[i].reply.length = 0;
        transfers[i] = (struct transfer){.task = task,
                                         .curl = curl_easy_init(),
                                         .reply = &calls[i].reply,
                                         .result = CURLE_OUT_OF_MEMORY};
        configured = configured && transfers[i].curl &&
                     configure(&transfers[i], session, &calls[i].query, asks_for_whole);
    }
    if (configured)
        perform(session, transfers, count);
    for (size_t i = 0; i < count; i++) {
        curl_easy_cleanup(transfers[i].curl);
        curl_slist_free_all(transfers[i].headers);
        if (transfers[i].result != CURLE_OK)
            fault_set(&task->fault, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                      "Prometheus did not answer (%s): check that it is up, and --prometheus-url",
                      curl_easy_strerror(transfers[i].result));
    }
    return task_ok(task);
}

bool prometheus_send(struct prometheus_session *session, struct prometheus_call *calls,
                     size_t count)
{
    struct transfer transfers[PROMETHEUS_MOST_CALLS];
    bool asks_for_whole = !session->prometheus->is_strict;

    assert(count > 0 && count <= PROMETHEUS_MOST_CALLS);
    if (!exchange(session, calls, count, asks_for_whole, transfers))
        return false;
    /*
     * Google's managed Prometheus refuses any parameter that it does not know. That is remembered
     * only if it names ours, so that one stray error cannot take the protection away for good.
     */
    if (asks_for_whole && transfers[0].status == 400) {
        bool names_ours = strstr(buffer_text(&calls[0].reply), "partial_response") != NULL;

        if (!exchange(session, calls, count, false, transfers))
            return false;
        if (names_ours && transfers[0].status == 200)
            session->prometheus->is_strict = true;
    }
    for (size_t i = 0; i < count; i++) {
        long status = transfers[i].status;

        if (calls[i].is_optional && (status == 400 || status == 422))
            buffer_free(&calls[i].reply);
        else if (status != 200 || text_first(buffer_contents(&calls[i].reply)) != '{')
            return prometheus_explain_refusal(session->task, status,
                                              buffer_contents(&calls[i].reply));
    }
    return true;
}
