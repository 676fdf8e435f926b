"""What spares the user a wait: the answer before the figures, and helpers that start early."""

import subprocess
import sys

import pytest

import benchmark
from benchmark.reporting import run_report
from tests.helpers import config_of


def test_the_answer_is_shown_before_anything_is_drawn(panel, monkeypatch, capsys):
    shown_by_then = []
    draw = run_report.report_files

    def watched(findings):
        shown_by_then.append(capsys.readouterr().out)
        return draw(findings)

    monkeypatch.setattr(run_report, "report_files", watched)
    result = benchmark.run(config_of(["zmijewski", "logit"]), panel, jobs=1)

    (shown,) = shown_by_then
    words = " ".join(shown.split())
    assert all(sentence in words for sentence in result.verdict)
    assert "report.html" not in shown
    assert "report.html" in capsys.readouterr().out.replace("\n", "")


@pytest.mark.parametrize("command", ["run", "sweep"])
def test_the_helper_starts_before_pandas_is_imported(command):
    script = f"""
import sys
from benchmark.cli import main
from benchmark.execution import workers
workers.start_early = lambda *_: print("pandas" in sys.modules)
main.app(["{command}", "absent.yaml"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "False\n"
