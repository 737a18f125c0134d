"""What a packager gets, from a clone and from a release archive."""
import json
import os
import shutil
import subprocess

import pytest
from service import ROOT


def shell(command, folder, **env):
    result = subprocess.run(
        command, shell=True, cwd=folder, env=os.environ | env, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a repository of its own, so that uncommitted changes are tested too."""
    folder = tmp_path_factory.mktemp("repository") / "rightsize"
    shutil.copytree(ROOT, folder, ignore=lambda _, names: set(names) & ignored_names())
    commit = "git -c user.name=test -c user.email=test@example.invalid commit -qm test"
    shell(f"git init -q && git add -A && {commit}", folder)
    return folder


def ignored_names():
    return {".git", "node_modules", *(build.name for build in ROOT.glob("build*"))}


def from_clone(repository, folder):
    shell(f"git clone -q file://{repository} source", folder)
    return ""


def from_archive(repository, folder):
    shell(f"meson setup {folder}/dist && meson dist -C {folder}/dist --no-tests", repository)
    shell("mkdir source && tar -xf dist/meson-dist/*.tar.xz -C source --strip-components=1", folder)
    return "-Dpools=disabled"


@pytest.mark.parametrize("fetch", [from_clone, from_archive])
def test_the_installed_program_and_library_work(fetch, repository, tmp_path):
    flags = f"--prefix={tmp_path}/usr --libdir=lib -Dtests=disabled {fetch(repository, tmp_path)}"
    shell(f"meson setup build source {flags} && meson install -C build", tmp_path)
    shell("cp -r source/examples/* . && rm -r source build", tmp_path)

    solve = "usr/bin/rightsize solve week.csv --server-capacity 250 --max-servers 40"
    assert len(json.loads(shell(f"{solve} --power-up-cost 6", tmp_path))["servers"]) == 2016
    assert r"\-\-power\-up\-cost" in (tmp_path / "usr/share/man/man1/rightsize.1").read_text()
    assert ("libcurl" in shell("readelf -d usr/bin/rightsize", tmp_path)) == (fetch is from_clone)

    paths = {"PKG_CONFIG_PATH": f"{tmp_path}/usr/lib/pkgconfig", "LD_LIBRARY_PATH": "usr/lib"}
    build = "cc -std=c11 -Wall -Wpedantic -Werror solve.c $(pkg-config --cflags --libs rightsize)"
    assert shell(f"{build} && ./a.out", tmp_path, **paths) == "1 3 3 3 3 0 cost 20.5\n"
    exported = shell("nm -D --defined-only --format=just-symbols usr/lib/librightsize.so", tmp_path)
    assert exported.split() == ["rs_solve", "rs_version"]
    needed = shell("objdump -p usr/lib/librightsize.so | grep NEEDED", tmp_path).split()[1::2]
    assert {name.split(".")[0] for name in needed} <= {"libc", "libm"}
