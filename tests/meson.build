check = dependency('check', required: get_option('tests'))
client = dependency('libcurl', required: get_option('tests'))
if not check.found() or not client.found()
  subdir_done()
endif

support = declare_dependency(
  link_with: static_library('support',
    'support/call.c', 'support/cases.c', 'support/differential.c', 'support/reference.c',
    dependencies: core,
  ),
  include_directories: 'support',
  dependencies: server,
)
suite = declare_dependency(
  link_with: static_library('suite', 'support/readings.c', 'support/replays.c', 'support/suite.c',
    dependencies: [check, support]),
  dependencies: [check, support],
)

# ASan cannot see a read of memory that was never written. Use it as: meson test --setup valgrind
valgrind = find_program('valgrind', required: false)
if valgrind.found()
  add_test_setup('valgrind',
    exe_wrapper: [valgrind, '--quiet', '--error-exitcode=99', '--trace-children=yes'],
    env: {'CK_TIMEOUT_MULTIPLIER': '10'},
    timeout_multiplier: 3,
  )
endif

unit_tests = {
  'api/test_audit': [],
  'api/test_money_and_risk': [],
  'api/test_out_of_memory': ['-Wl,--wrap=budget_take'],
  'api/test_requests': [],
  'base/test_arena': [],
  'base/test_number': [],
  'base/test_timestamp': [],
  'json/test_document': [],
  'online/test_checkpoint': [],
  'online/test_policies': [],
  'online/test_risk': [],
  'online/test_rivals': [],
  'mix/test_mix': [],
  'plan/test_cycle': [],
  'prometheus/test_promql': [],
  'server/test_configuration': [],
  'solver/test_properties': [],
  'solver/test_commitment': [],
  'solver/test_rules': [],
  'solver/test_solve': [],
  'trace/test_exports': [],
  'trace/test_events_and_series': [],
  'trace/test_grid': [],
  'trace/test_times_and_headings': [],
  'trace/test_table': [],
}
foreach name, link_args : unit_tests
  test(name,
    executable(name.underscorify(), 'unit' / name + '.c', dependencies: suite, link_args: link_args),
    protocol: 'tap', suite: 'unit', timeout: 1200,
  )
endforeach

# The real program with a clock and a gate that tests control. The shipped binary has neither.
controlled = executable('rightsize_controlled', cli_sources, 'support/controls.c',
  link_args: '-Wl,--wrap=clock_now,--wrap=clock_now_coarse,--wrap=clock_wall_time,--wrap=rs_solve_run',
  dependencies: server,
)

foreach name, program : {'test_limits': controlled, 'test_routes': rightsize}
  test(name,
    executable('http_' + name, 'http' / name + '.c', 'http/harness.c',
      c_args: '-DRIGHTSIZE_BINARY="@0@"'.format(program.full_path()),
      dependencies: [suite, client],
    ),
    depends: program, protocol: 'tap', suite: 'http', timeout: 1200,
  )
endforeach

# Only so that they are linted: their test builds them with the released headers.
foreach release : ['0.1.0', '0.1.0+96a2c7c']
  executable('released_' + release.underscorify(), 'released' / release / 'program.c', dependencies: solver)
endforeach
executable('example', '../examples/solve.c', dependencies: solver)
executable('describe', 'system/helpers/describe.c', dependencies: server)
shared_module('failing_malloc', 'system/helpers/failing_malloc.c',
  override_options: 'b_sanitize=none')

executable('measure', 'bench/measure.c', 'bench/five_counts.c',
  c_args: kernel_args,
  link_with: static_library('kernels_scalar', kernel_source,
    c_args: kernel_args + ['-DRS_KERNELS=scalar', '-fno-tree-vectorize', '-fno-tree-slp-vectorize'],
    include_directories: includes,
  ),
  dependencies: support,
)

foreach name : get_option('fuzzers') ? ['export', 'json', 'pools', 'request', 'scalars', 'scan', 'trace', 'zone'] : []
  executable('fuzz_' + name, 'fuzz' / name + '.c', '../src/cli/command_line.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: support,
  )
endforeach
