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
