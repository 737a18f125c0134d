"""The Debian packages, built and then unpacked into a folder of the test's own."""
import json
import subprocess

import pytest
from service import ROOT, Service

# The project has no address for mail, and lintian rightly notices.
LEFT_TO_THE_OWNER = {"bogus-mail-host"}


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    result = subprocess.run([ROOT / "scripts/build-deb", folder], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return folder


def test_lintian_finds_nothing_to_warn_of(packages):
    command = ["lintian", "--fail-on=none", *packages.glob("*.changes")]
    lines = subprocess.check_output(command, text=True).splitlines()
    assert [line for line in lines if not LEFT_TO_THE_OWNER & set(line.split())] == []


def test_the_packaged_program_does_the_main_job(packages, tmp_path):
    subprocess.run(
        ["dpkg-deb", "--extract", *packages.glob("rightsize_*.deb"), tmp_path], check=True
    )
    for name in (
        "etc/default/rightsize",
        "lib/systemd/system/rightsize.service",
        "usr/share/bash-completion/completions/rightsize.bash",
        "usr/share/man/man1/rightsize.1.gz",
    ):
        assert (tmp_path / name).is_file()

    program, week = (
        tmp_path / "usr/bin/rightsize",
        tmp_path / "usr/share/doc/rightsize/examples/week.csv",
    )
    flags = "--server-capacity=250 --server-price=0.17 --boot-seconds=5m --max-unserved=1%"
    reply = subprocess.check_output([program, "backtest", week, *flags.split()])
    assert json.loads(reply)["advice"]["hpa"]["unserved_load"] <= 0.01
    with Service(binary=program) as service:
        query = "server_capacity=250&server_price=0.17&boot_seconds=5m&max_unserved=0.01"
        assert service.request(f"/v1/backtest?{query}", week.read_bytes()).body == reply
