# SPDX-License-Identifier: GPL-2.0
"""Runs coroutines as tests, and reports in KTAP."""

import asyncio
import gc
import inspect
import os
import subprocess

import pytest

PATIENCE = int(os.environ.get("TCAP_PATIENCE", 300))
NETWORKS = """
network add b point-code 2
link add to-a network b listen remote 127.0.0.1
as add a link to-a
route add 1 as a
network add a point-code 1
link add to-b network a remote 127.0.0.1 sndbuf 16384
as add b link to-b
route add 2 as b
network add ansi variant ansi point-code 245-16-1
"""
verdicts = {}


@pytest.fixture(scope="session")
def networks():
    subprocess.run(["tcapctl", "apply", "-"], input=NETWORKS, text=True, check=True)
    subprocess.run(["tcapctl", "status", "wait", f"{PATIENCE}s"], check=True)


async def watched(test):
    """What the loop would only log fails the test."""
    logged = []
    asyncio.get_running_loop().set_exception_handler(lambda _, context: logged.append(context))
    await asyncio.wait_for(test, PATIENCE)
    gc.collect()
    assert not logged


def pytest_configure(config):
    """Assertions ask for what only the terminal's plug-in sets."""
    config.option.verbose = 0


def pytest_pyfunc_call(pyfuncitem):
    if not inspect.iscoroutinefunction(pyfuncitem.obj):
        return None
    names = inspect.signature(pyfuncitem.obj).parameters
    asyncio.run(watched(pyfuncitem.obj(**{name: pyfuncitem.funcargs[name] for name in names})))
    return True


def pytest_runtest_logreport(report):
    if not report.passed or report.nodeid not in verdicts:
        verdicts[report.nodeid] = report


def pytest_collectreport(report):
    if report.failed:
        verdicts[report.nodeid] = report


def pytest_sessionfinish():
    print(f"KTAP version 1\n1..{len(verdicts)}")
    for number, (name, report) in enumerate(verdicts.items(), 1):
        for line in report.longreprtext.splitlines():
            print("#", line)
        print("ok" if report.passed else "not ok", number, name.split("::")[-1])
