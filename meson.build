project('rightsize', 'c',
  version: '0.2.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2', 'b_pie=true'],
)

cc = meson.get_compiler('c')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DRS_VERSION="@0@"'.format(meson.project_version()),
  # Fused multiply-add would make answers depend on the processor.
  '-ffp-contract=off',
  cc.get_supported_arguments(
    '-Wconversion', '-Wformat=2', '-Wmissing-prototypes', '-Wshadow', '-Wstrict-prototypes',
    '-Wundef', '-Wvla', '-Wno-missing-field-initializers',
    '-fstack-protector-strong', '-fstack-clash-protection', '-fcf-protection',
  ),
  language: 'c',
)
if get_option('optimization') not in ['0', 'plain'] and get_option('b_sanitize') == 'none'
  add_project_arguments('-U_FORTIFY_SOURCE', '-D_FORTIFY_SOURCE=2', language: 'c')
endif
add_project_link_arguments(
  cc.get_supported_link_arguments('-Wl,-z,relro', '-Wl,-z,now', '-Wl,-z,noexecstack'),
  language: 'c',
)

libm = cc.find_library('m')
includes = include_directories('include', 'src')

subdir('src')

rightsize = executable('rightsize', cli_sources, dependencies: server, install: true)

install_subdir('include/rightsize', install_dir: get_option('includedir'))
import('pkgconfig').generate(librightsize,
  description: 'How many servers to run in each step, at least cost',
)

if meson.can_run_host_binaries()
  generate = executable('generate', 'src/cli/generate.c', manual_sources, dependencies: server)
  custom_target('manual',
    output: 'rightsize.1', command: [generate, 'manual'], capture: true,
    install: true, install_dir: get_option('mandir') / 'man1',
  )
  custom_target('completion',
    output: 'rightsize.bash', command: [generate, 'bash'], capture: true,
    install: true, install_dir: get_option('datadir') / 'bash-completion/completions',
  )
endif

subdir('tests')
