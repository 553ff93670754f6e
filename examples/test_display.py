"""Bench tests in pytest, for one MC14489B that is wired back. The adapter is opened once.

    DISPMC_DEVICE=sim pytest test_display.py
"""

import json
import select
import shlex
import subprocess

import pytest


@pytest.fixture(scope="module")
def dispmc():
    """Gives a function that runs one command and returns its answer."""
    command = ["dispmc", "run", "--json", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(*words):
            print(shlex.join(words), file=process.stdin, flush=True)
            assert select.select([process.stdout], [], [], 10)[0], "no answer in 10 s"
            return json.loads(process.stdout.readline())

        yield ask


def test_the_board_passes_the_wrap_around_check(dispmc):
    assert dispmc("check")["outcome"] == "PASS"


def test_data_comes_back_three_bytes_later(dispmc):
    assert dispmc("raw", "--read", "C0FFEE800000")["read"][0][6:] == "C0FFEE"


@pytest.mark.parametrize("reading, shown", [("+1.23456E+01", "12.346"), ("-0.5", "  -0.5")])
def test_readings_are_shown(dispmc, reading, shown):
    answer = dispmc("write", "--verify", "--number", reading)
    assert answer["ok"]
    if answer["simulated"]:
        assert answer["display"]["text"] == shown


def test_a_reading_that_does_not_fit_is_refused(dispmc):
    assert dispmc("write", "--number", "123456")["error"]["kind"] == "input"
