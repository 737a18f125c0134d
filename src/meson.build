subdir('solver')

jansson = dependency('jansson', version: '>= 2.14')
microhttpd = dependency('libmicrohttpd', version: '>= 0.9.75')
curl = dependency('libcurl', required: get_option('pools'))
threads = dependency('threads')

core_kernels = []
foreach name, flags : instruction_sets
  core_kernels += static_library('core_kernels_' + name, 'mix/newton.c', 'online/kernels_loops.c',
    c_args: kernel_args + flags + ['-DRS_KERNELS=' + name],
    include_directories: includes,
  )
endforeach

# Everything from a request's bytes to its reply's, with no HTTP.
core_sources = files(
  'base/arena.c', 'base/budget.c', 'base/buffer.c', 'base/clock.c', 'base/fault.c', 'base/file.c',
  'base/number_read.c', 'base/number_write.c', 'base/task.c', 'base/text.c',
  'base/timestamp_read.c', 'base/timestamp_write.c', 'base/units.c', 'base/zone.c',

  'json/document.c', 'json/scan.c', 'json/writer.c',

  'events/events.c',

  'online/advice.c', 'online/backtest.c', 'online/belief.c', 'online/ceiling.c', 'online/contest.c',
  'online/credit.c', 'online/experts.c', 'online/fingerprint.c', 'online/fixed.c', 'online/fleet.c',
  'online/forecast.c', 'online/hpa.c', 'online/keep_learner.c', 'online/lazy.c', 'online/margins.c',
  'online/meter.c', 'online/minimums.c', 'online/policy.c', 'online/recommend.c',
  'online/regression.c', 'online/replay.c', 'online/risk.c', 'online/screening.c',
  'online/targets.c', 'online/tuning.c', 'online/unfolding.c', 'online/usual.c',

  'plan/actions.c', 'plan/calendar.c', 'plan/check.c', 'plan/course.c', 'plan/cycle.c',
  'plan/draft.c', 'plan/margin.c', 'plan/outlook.c', 'plan/overlay.c', 'plan/plan.c',
  'plan/timetable.c', 'plan/tolerance.c', 'plan/unusual.c',

  'mix/bound.c', 'mix/box.c', 'mix/knapsack.c', 'mix/mix.c', 'mix/refine.c', 'mix/relaxation.c',
  'mix/table.c', 'mix/windows.c',

  'trace/access_log.c', 'trace/encoding.c', 'trace/export/export.c', 'trace/export/names.c',
  'trace/export/notices.c', 'trace/export/otlp.c', 'trace/export/points.c',
  'trace/export/records.c', 'trace/file.c', 'trace/grid/companion.c', 'trace/grid/counter.c',
  'trace/grid/grid.c', 'trace/grid/jobs.c', 'trace/grid/repairs.c', 'trace/grid/resample.c',
  'trace/grid/spacing.c', 'trace/local_time.c', 'trace/lost_times.c', 'trace/open_metrics.c',
  'trace/recording.c', 'trace/table/cell.c', 'trace/table/conventions.c',
  'trace/table/decoration.c', 'trace/table/heading.c', 'trace/table/identifiers.c',
  'trace/table/jobs.c', 'trace/table/labels.c', 'trace/table/other_rows.c', 'trace/table/picker.c',
  'trace/table/plain_rows.c', 'trace/table/preview.c', 'trace/table/roles.c', 'trace/table/rows.c',
  'trace/table/survey.c', 'trace/table/table.c', 'trace/table/time_column.c',

  'api/api.c', 'api/formats/advice.c', 'api/formats/backtest_hpa.c', 'api/formats/backtest_json.c',
  'api/formats/backtest_summary.c', 'api/formats/catalogue.c', 'api/formats/events.c',
  'api/formats/json.c', 'api/formats/keda_triggers.c', 'api/formats/kubernetes.c',
  'api/formats/mix_csv.c', 'api/formats/mix_json.c', 'api/formats/mix_summary.c',
  'api/formats/optimum.c', 'api/formats/plan_aws.c', 'api/formats/plan_csv.c',
  'api/formats/plan_json.c', 'api/formats/plan_keda.c', 'api/formats/plan_summary.c',
  'api/formats/problem.c', 'api/formats/reason.c', 'api/formats/recommend_json.c',
  'api/formats/recommend_summary.c', 'api/formats/schedule_changes.c', 'api/formats/schedule_csv.c',
  'api/formats/schedule_json.c', 'api/formats/schedule_summary.c', 'api/formats/summary.c',
  'api/formats/timetable.c', 'api/operations/answer.c', 'api/operations/assumptions.c',
  'api/operations/audit.c', 'api/operations/backtest.c', 'api/operations/commitment.c',
  'api/operations/event_conflicts.c', 'api/operations/live_events.c', 'api/operations/mix.c',
  'api/operations/optimum.c', 'api/operations/phrases.c', 'api/operations/plan.c',
  'api/operations/plan_warnings.c', 'api/operations/prepare.c', 'api/operations/recommend.c',
  'api/operations/risk_warnings.c', 'api/operations/rules.c', 'api/operations/schedule.c',
  'api/request/companions.c', 'api/request/event_list.c', 'api/request/file_options.c',
  'api/request/gzip.c', 'api/request/input.c', 'api/request/json_body.c', 'api/request/multipart.c',
  'api/request/parameters.c', 'api/request/read.c', 'api/request/record_reader.c',
  'api/request/record_table.c', 'api/request/records.c', 'api/request/server_types.c',
  'api/request/settings.c',
)
core_needs = [solver, jansson, threads, dependency('zlib'), cc.find_library('csv', has_headers: 'csv.h')]
core = declare_dependency(
  link_with: static_library('core', core_sources, link_with: core_kernels, dependencies: core_needs),
  dependencies: core_needs,
)

dygraphs = get_option('dygraphs_dir')
assets = custom_target('assets',
  input: [
    'web/index.html', 'web/style.css', 'web/icon.svg', 'web/page.js',
    'web/purchases.js', 'web/plan.js', 'web/events.js', 'web/pools.js', 'web/service.js',
    'web/chart.js', 'web/report.js', 'web/takeaway.js', 'web/controls.js', 'web/dom.js',
    'web/format.js', 'web/frontier.js', 'web/scan.html', 'web/scan.js',
    dygraphs / 'dygraph.min.js', dygraphs / 'dygraph.min.css',
    '../examples/week.csv', '../openapi.yaml',
  ],
  output: 'assets.c',
  command: [find_program('../scripts/embed.py'), '@OUTPUT@', '@INPUT@'],
)

server_sources = files(
  'prometheus/aws_credentials.c', 'prometheus/promql.c', 'prometheus/refusal.c',

  'pools/advice.c', 'pools/agones.c', 'pools/checkpoint.c', 'pools/edges.c', 'pools/file.c',
  'pools/history.c', 'pools/observe.c', 'pools/points.c', 'pools/pool.c', 'pools/query.c',
  'pools/state.c', 'pools/upkeep.c',

  'scan/autoscalers.c', 'scan/cluster.c', 'scan/formats/catalogue.c', 'scan/formats/csv.c',
  'scan/formats/json.c', 'scan/formats/patches.c', 'scan/formats/pools.c', 'scan/formats/text.c',
  'scan/formats/words.c', 'scan/inventory.c', 'scan/judge.c', 'scan/owners.c', 'scan/past.c',
  'scan/queries.c', 'scan/report.c', 'scan/rows.c', 'scan/scan.c', 'scan/source.c',
  'scan/symptoms.c',

  'server/cgroup.c', 'server/http/admission.c', 'server/http/connection.c', 'server/http/daemon.c',
  'server/http/exchange.c', 'server/http/headers.c', 'server/http/listener.c',
  'server/http/reply.c', 'server/http/request.c', 'server/http/timeouts.c', 'server/http/wakeup.c',
  'server/log.c', 'server/metrics.c', 'server/metrics_text.c', 'server/options.c',
  'server/routes/agones.c', 'server/routes/assets.c', 'server/routes/operations.c',
  'server/routes/pool_list.c', 'server/routes/pools.c', 'server/routes/routes.c',
  'server/routes/scan.c', 'server/routes/status.c', 'server/scanner.c', 'server/server.c',
  'server/token.c', 'server/work.c', 'server/workers.c',
)
server_sources += files(curl.found() ? 'prometheus/client.c' : 'prometheus/client_absent.c')
server_needs = [core, microhttpd, curl]
server = declare_dependency(
  link_with: static_library('server', server_sources, assets, dependencies: server_needs),
  dependencies: server_needs,
)

manual_sources = files('cli/commands.c', 'cli/manual.c')
cli_sources = manual_sources + files('cli/command_line.c', 'cli/help.c', 'cli/main.c', 'cli/scan.c')
