"""What the app refuses. Every request goes to the test's own server."""

import errno
import logging
import shutil
import sys
from pathlib import Path

import pytest
from sklearn.dummy import DummyClassifier

from benchmark.app.server import listen
from benchmark.app.steps import columns_step, file_step, models_step, results_step, scoring_step
from benchmark.app.trust import names_classifier
from benchmark.app.working_folder import OutsideFolder, WorkingFolder
from benchmark.config.yaml_text import as_yaml, read_yaml
from benchmark.errors import InputError
from benchmark.execution.packing import holds_estimator, pack
from benchmark.saved.model import SavedModel
from tests.app.client import query_of, words
from tests.helpers import ROOT

RELEASED = ROOT / "tests" / "released" / "v1"
SECRET = "secret_header,insolvent\n1,0\n2,1\n"
REFUSAL = "not a plain path inside the working folder"


def every_address():
    addresses = [("GET", "/static/app.js"), ("GET", "/nothing-here"), ("OPTIONS", "/")]
    for step in (file_step, columns_step, models_step, results_step, scoring_step):
        for route in step.router.routes:
            addresses += [(method, route.path) for method in route.methods]
    return addresses


def link(name, target):
    try:
        Path(name).symlink_to(target)
    except OSError:
        pytest.skip("this user may not make links")


@pytest.fixture
def secret(app):
    path = Path.cwd().parent / "secret.csv"
    path.write_text(SECRET)
    return path


def test_it_listens_on_loopback_only_and_says_if_the_port_is_taken():
    with listen(None) as listener:
        host, port = listener.getsockname()
        assert host == "127.0.0.1"
        with pytest.raises(InputError, match=f"Port {port} cannot be used"):
            listen(port)


def test_every_address_needs_the_token(app):
    token = app.site.access.token
    for method, path in every_address():
        for query in ("", "?token=", f"?token={token[:-1]}", "?token=č"):
            answer = app.session.request(method, app.origin + path + query)
            assert answer.status_code == 403, (method, path, query)
            assert token not in answer.text
    assert app.get("/").status_code == 200


def test_a_foreign_host_or_origin_is_refused_even_with_the_token(app):
    port = app.site.access.port
    foreign = [
        {"Host": "other.example"},
        {"Host": f"other.example:{port}"},
        {"Host": f"127.0.0.1.other.example:{port}"},
        {"Origin": "http://other.example"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Origin": "null"},
    ]
    demo = app.origin + app.site.url("/demo")
    for headers in foreign:
        assert app.session.get(app.site.access.address, headers=headers).status_code == 403
        assert app.session.post(demo, headers=headers).status_code == 403
    assert list(Path().iterdir()) == []
    assert app.session.post(demo, headers={"Origin": app.origin}).status_code == 200


def test_the_token_is_in_no_cookie_referrer_or_log(app, caplog, capfd):
    caplog.set_level(logging.DEBUG, "uvicorn")
    caplog.set_level(logging.DEBUG, "uvicorn.access")
    caplog.set_level(logging.WARNING, "urllib3")
    for answer in (app.get("/"), app.get("/nothing-here"), app.get("/columns"), app.post("/demo")):
        assert "set-cookie" not in answer.headers
        assert "access-control-allow-origin" not in answer.headers
        assert answer.headers["referrer-policy"] == "no-referrer"
        assert answer.headers["cache-control"] == "no-store"
        policy = answer.headers["content-security-policy"]
        assert policy.startswith("default-src 'none'; script-src 'self';")
        assert "unsafe" not in policy
    assert app.site.access.token not in caplog.text + "".join(capfd.readouterr())


def test_an_upload_over_the_limit_leaves_nothing(app):
    app.site.upload_limit = 1000
    with_length = b"1,2\n" * 251
    without_length = iter([b"1,2\n" * 200, b"1,2\n" * 51])
    for body in (with_length, without_length):
        answer = app.post("/upload", body, name="big.csv")
        assert answer.status_code == 413
        assert "Copy the file into the working folder" in answer.json()["error"]
    assert list(Path().iterdir()) == []
    assert app.post("/upload", b"1,2\n" * 250, name="fits.csv").status_code == 200


def test_an_upload_onto_a_full_disk_leaves_nothing(app, monkeypatch):
    def copy_a_part(source, target):
        Path(target).write_bytes(b"1,")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("shutil.copyfile", copy_a_part)
    assert "the disk is full" in app.post("/upload", b"1,2\n" * 9, name="f.csv").json()["error"]
    assert list(Path().iterdir()) == []


def test_names_from_the_page_stay_inside_the_folder(app, firms, secret):
    names = ["../secret.csv", str(secret), "..\\secret.csv", "a/../../secret.csv", "C:secret.csv"]
    names += ["C:\\secret.csv", "NUL.csv", "firms.csv:hidden", "firms.csv.", "a\x00.csv", ".."]
    for name in names:
        answers = [
            app.get("/file", file=name),
            app.get("/download", file=name),
            app.get("/columns", config=name),
            app.get("/results", config="study.yaml", run=name),
            app.post("/file/continue", file=name),
            app.post("/upload", b"a,b\n1,2\n", name=name),
            app.post("/score", {"file": name}, config="study.yaml"),
        ]
        for answer in answers:
            assert answer.status_code == 400, (name, answer.url)
            assert REFUSAL in answer.text
    assert secret.read_text() == SECRET
    assert sorted(path.name for path in Path().iterdir()) == ["firms.csv", "study.yaml"]


def assert_config_is_refused(app, data):
    Path("opened.yaml").write_text(as_yaml({"data": data}))
    answers = [app.get(path, config="opened.yaml") for path in ("/config", "/columns", "/models")]
    answers.append(app.post("/models/run", config="opened.yaml"))
    for answer in answers:
        assert answer.status_code == 400, data
        assert REFUSAL in answer.text, data
        assert "secret_header" not in answer.text


def test_paths_in_a_config_stay_inside_the_folder(app, firms, secret, monkeypatch):
    monkeypatch.setenv("OUTSIDE", str(secret.parent))
    monkeypatch.setenv("HOME", str(secret.parent))
    paths = ["../secret.csv", "..\\secret.csv", str(secret), "C:\\secret.csv", "C:secret.csv"]
    paths += ["$OUTSIDE/secret.csv", "${OUTSIDE}/secret.csv", "%OUTSIDE%\\secret.csv"]
    paths += ["~/secret.csv", "../*.csv", "*/../../secret.csv", ".."]
    for path in paths:
        assert_config_is_refused(app, {"path": path})

    outside = "../secret.csv"
    for data in [
        {"path": ["firms.csv", outside]},
        {"files": [{"path": outside}]},
        {"path": "firms.csv", "join": {"path": outside, "on": "insolvent"}},
        [{"path": "firms.csv"}, {"path": outside}],
        {"path": outside.encode()},
    ]:
        assert_config_is_refused(app, data)


def test_a_network_path_is_refused_by_its_text(tmp_path, monkeypatch):
    monkeypatch.setattr(WorkingFolder, "require_inside", lambda *_: pytest.fail("it was looked up"))
    with pytest.raises(OutsideFolder):
        WorkingFolder(tmp_path).path_in_config("\\\\server\\share\\firms.csv", tmp_path)


def test_links_do_not_lead_outside(app, firms, secret):
    Path("data").mkdir()
    link("linked.csv", secret)
    link("data/inner.csv", secret)
    link("up", secret.parent)
    for path in ("linked.csv", "data", "data/*.csv", "link*.csv", "up/secret.csv", "u*/secret.csv"):
        assert_config_is_refused(app, {"path": path})
    for path in ("/file", "/download"):
        assert REFUSAL in app.get(path, file="linked.csv").text
    assert "linked.csv" not in app.get("/").text

    # Nor is anything written through one.
    assert (
        query_of(app.post("/upload", b"a\n1\n", name="linked.csv").json())["file"] != "linked.csv"
    )
    link("results", secret.parent)
    assert REFUSAL in app.submit("/models/run")["error"]
    assert secret.read_text() == SECRET


def test_paths_that_stay_inside_are_used(app, firms):
    Path("data").mkdir()
    firms.to_csv("data/2020 (100%).csv", index=False)
    for path in ("data", "data\\*.csv", "data/../firms.csv", str(Path("firms.csv").resolve())):
        Path("opened.yaml").write_text(as_yaml({"data": {"path": path}}))
        assert "400 rows" in words(app.get("/config", config="opened.yaml").text)


def test_no_data_set_is_downloaded(app, monkeypatch):
    from benchmark.datasets import DATASETS

    monkeypatch.setitem(DATASETS, "polish", lambda data: pytest.fail("it was loaded"))
    Path("study.yaml").write_text("data: {dataset: polish}\n")
    assert "this page downloads nothing" in words(app.get("/config", config="study.yaml").text)


def test_nothing_is_overwritten_unasked(app, firms):
    Path("firms.yaml").write_text("# mine\n")
    Path("firms-scored.xlsx").write_text("mine")
    Path("demo-synthetic.yaml").write_text("name: mine\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}

    other = query_of(app.post("/upload", b"a,b\n1,2\n", name="firms.csv").json())
    assert other["file"] == "firms-2.csv"
    page = app.get("/file", file=other["file"], taken=other["taken"])
    assert "Yours was saved as firms-2.csv" in words(page.text)
    same = app.post("/upload", before[Path("firms.csv")], name="firms.csv").json()
    assert query_of(same)["file"] == "firms.csv"
    config = app.post("/upload", b"data: {}\n", name="study.yaml").json()
    assert query_of(config)["config"] == "study-2.yaml"
    assert query_of(app.post("/file/continue", file="firms.csv").json())["config"] == "firms-2.yaml"
    assert query_of(app.post("/demo").json())["config"] == "demo-synthetic-2.yaml"
    scored = app.post("/score", {"file": "firms.csv"}, config="study.yaml").json()
    assert "firms-scored-2.xlsx" in scored["parts"]
    app.submit("/columns/preview", {"sales.column": ""})

    assert {path: path.read_bytes() for path in before} == before


def test_a_change_made_elsewhere_is_not_overwritten(app, firms):
    fields = app.fields("/columns") | {"sales.column": ""}
    edited = Path("study.yaml").read_text() + "cost_ratio: 5\n"
    Path("study.yaml").write_text(edited)
    answer = app.post("/columns/save", fields, config="study.yaml").json()
    assert "was changed elsewhere" in answer["error"]
    assert Path("study.yaml").read_text() == edited


def test_no_program_or_model_can_be_uploaded(app):
    for name in ("mine.py", "sitecustomize.pth", "model.insolbench"):
        assert app.post("/upload", b"a,b\n1,2\n", name=name).status_code == 400
    assert list(Path().iterdir()) == []


def test_a_classifier_is_noticed_at_any_depth():
    assert names_classifier([{"logit": {"tune": {"space": {"classifier": ["a.B"]}}}}])
    assert names_classifier({"mine": {"classifier": "a.B"}})
    assert not names_classifier(["logit", {"xgboost": {"name": "classifier"}}])


def test_a_classifier_in_a_config_is_never_imported(app, firms, tmp_path, monkeypatch):
    model = {"mine": {"classifier": "planted.Classifier"}}
    (tmp_path / "planted.py").write_text("")
    monkeypatch.syspath_prepend(tmp_path)
    content = read_yaml(Path("study.yaml")) | {"models": ["logit", model]}
    app.post("/upload", as_yaml(content).encode(), name="sent.yaml")

    for path in ("/config", "/columns", "/models", "/results"):
        assert app.get(path, config="sent.yaml").status_code == 200
    assert "never loads" in app.submit("/models/preview", config="sent.yaml")["parts"]
    assert "never loads" in app.submit("/models/run", config="sent.yaml")["error"]
    assert "Download" in app.post("/score", {"file": "firms.csv"}, config="sent.yaml").text
    assert app.saved({"cash.column": ""}, "sent.yaml")["models"] == ["logit", model]
    assert app.site.run is None
    assert "planted" not in sys.modules


def test_a_results_folder_from_elsewhere_is_not_trusted(app, firms, secret, monkeypatch):
    folder = Path(shutil.copytree(RELEASED / "results", "results/study"))
    (folder / "report.html").write_text("<p>A report")
    saved_model = folder / "model.insolbench"
    shutil.copy(RELEASED / "synthetic.csv", "later.csv")

    # A report's token opens that report alone, and the report gets an origin of its own.
    address = app.site.report_url("results/study")
    assert app.site.access.token not in address
    report = app.session.get(app.origin + address)
    assert report.content == b"<p>A report"
    assert report.headers["content-security-policy"].startswith("sandbox ")
    assert "allow-same-origin" not in report.headers["content-security-policy"]
    for elsewhere in (address.replace("/report", "/"), address.replace("study", "other")):
        assert app.session.get(app.origin + elsewhere).status_code == 403
    gone = app.session.get(app.origin + app.site.report_url("results/gone"))
    assert gone.status_code == 400
    assert app.site.access.token not in gone.text

    def scoring_fault():
        answer = app.post("/score", {"file": "later.csv"}, config="study.yaml", run="results/study")
        return answer.json().get("error")

    assert scoring_fault() is None
    model = SavedModel.load(saved_model)
    model.replay.mapping["join"] = [{"path": str(secret), "on": ["insolvent"]}]
    model.save(saved_model)
    assert "names files to read" in scoring_fault()

    with_classifier = pack({"format": 1, "parts": [{"model": DummyClassifier()}]}, {})
    assert holds_estimator(with_classifier)
    saved_model.write_bytes(with_classifier)
    monkeypatch.setattr(SavedModel, "load", lambda path: pytest.fail("it was opened"))
    assert "holds a classifier" in scoring_fault()
