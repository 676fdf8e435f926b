"""The port of `ui`. A port that the test holds stands in for 5000, and no server is started."""

import contextlib
import io
import socket

import pytest
from typer.testing import CliRunner

import benchmark
from benchmark.cli.main import app
from benchmark.commands.ui import _UsualPort
from benchmark.tracking import ui_server


@pytest.fixture
def started(released_store, monkeypatch):
    """The ports that a server would have been started on."""
    ports = []

    def start(uri, port, output):
        ports.append(port)
        raise InterruptedError

    monkeypatch.setattr(ui_server, "_start_server", start)
    return ports


@pytest.fixture
def usual(monkeypatch):
    """A listener on the default port."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = _UsualPort(listener.getsockname()[1])
        monkeypatch.setitem(benchmark.ui.__kwdefaults__, "port", port)
        yield listener


def test_the_usual_port_is_used_while_it_is_free(started, usual):
    port = usual.getsockname()[1]
    usual.close()
    CliRunner().invoke(app, ["ui"])
    assert started == [port]


def test_a_free_port_is_picked_if_the_usual_one_is_taken(started, usual):
    taken = usual.getsockname()[1]
    done = CliRunner().invoke(app, ["ui"])
    (port,) = started
    assert port != taken
    assert f"Port {taken} is in use, so the UI takes port {port}." in done.output


def test_a_port_that_was_asked_for_is_never_swapped(started, usual):
    taken = usual.getsockname()[1]
    for port in (taken, 0, 70_000):
        with pytest.raises(benchmark.InputError, match=f"Port {port} cannot be used"):
            benchmark.ui(port=port)
    done = CliRunner().invoke(app, ["ui", "--port", str(taken)])
    assert isinstance(done.exception, benchmark.InputError)
    assert started == []


def test_ui_prints_any_name_under_a_windows_code_page(monkeypatch):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "http://127.0.0.1/Stečaj")
    output = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    with contextlib.redirect_stdout(output):
        benchmark.ui()
    assert b"Ste?aj" in output.buffer.getvalue()
