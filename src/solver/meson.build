# The first two flags only let the compiler vectorise; they change no result.
kernel_args = ['-fno-math-errno', '-fno-trapping-math']
instruction_sets = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  # Generic tuning avoids gathers, which the tables need.
  instruction_sets += {
    'avx2': ['-mavx2', '-mtune=skylake'],
    'avx512': ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mavx512bw', '-mtune=skylake-avx512',
               '-mprefer-vector-width=512'],
  }
endif

kernel_source = files('kernels_loops.c')
kernels = []
foreach name, flags : instruction_sets
  kernels += static_library('kernels_' + name, kernel_source,
    c_args: kernel_args + flags + ['-DRS_KERNELS=' + name],
    include_directories: includes,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

librightsize = both_libraries('rightsize',
  'approx.c', 'audit.c', 'band.c', 'bisection.c', 'bounds.c', 'build.c', 'commitment.c', 'curve.c',
  'descent.c', 'exact.c', 'feasibility.c', 'kernels_choice.c', 'limits.c', 'linear.c', 'model.c',
  'path.c', 'ruled.c', 'rules.c', 'run.c', 'slopes.c', 'solve.c', 'sweep.c', 'validate.c',
  include_directories: includes,
  link_whole: kernels,
  dependencies: libm,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  install: true,
)

solver = declare_dependency(
  link_with: librightsize.get_static_lib(),
  include_directories: includes,
  dependencies: libm,
)
