check = dependency('check')

support = declare_dependency(
  link_with: static_library('support', 'support/cases.c', 'support/reference.c', dependencies: solver),
  include_directories: 'support',
)
suite = declare_dependency(
  link_with: static_library('suite', 'support/suite.c', dependencies: check),
  dependencies: [check, support],
)

foreach name : ['solver/test_properties', 'solver/test_solve']
  test(name, executable(name.underscorify(), 'unit' / name + '.c', dependencies: [suite, solver]),
    protocol: 'tap', suite: 'unit', timeout: 900)
endforeach

scalar_kernels = static_library('kernels_scalar', kernel_source,
  c_args: kernel_args + ['-DRS_KERNELS=scalar', '-fno-tree-vectorize', '-fno-tree-slp-vectorize'],
  include_directories: includes,
)
executable('measure', 'bench/measure.c', 'bench/five_counts.c',
  c_args: kernel_args,
  link_with: scalar_kernels,
  dependencies: [core, support],
)
