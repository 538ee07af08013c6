"""A real server, asked over HTTP: its answers, its guards, and how it ends."""

import base64
import io
import json
import os
import shlex
import signal
import socket
import tomllib
import zipfile

import pytest
from PIL import Image
from served import LONGEST_WAIT, Served, wait_for

import fabricate

SMALL = {"tiling.tiles": "5", "products": "paper", "paper.frame": "none"}
SLOW = {"tiling.tiles": "5000", "products": "paper", "paper.effort": "best"}


def archive_url(status):
    return next(link["url"] for link in status["downloads"] if "ZIP" in link["label"])


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("server")) as served:
        yield served


@pytest.fixture(scope="module")
def built(server):
    return server.build("paper-model", SMALL)


def tiling_file(folder, tiles, name="tiling.json"):
    fabricate.write_tiling(fabricate.generate(tiles), folder / name)
    return (folder / name).read_bytes()


def tiles_in(model):
    return len(base64.b64decode(model["faces"])) // 16


def test_the_page_and_its_scripts_are_served(server):
    assert server.get("/").headers.get_content_type() == "text/html"
    for script in ("main.js", "viewer.js"):
        assert server.get(f"/static/{script}").headers.get_content_type() == "text/javascript"
    assert server.get("/static/../app.py").status == 404


@pytest.mark.parametrize("template", fabricate.templates())
def test_every_template_has_a_preview(server, template):
    values = {"tiling.tiles": "37"}
    flags = "--tiles 37"
    if template == "wall-relief":  # at its own width, so few tiles would each be larger than its bed
        values["surface.width"] = "150"
        flags += " --width 150"
    if template == "paper-model":
        flags = f"--only paper,viewer {flags}"
    answer = server.post("/api/preview", template, values).json
    assert tiles_in(answer["model"]) == 37
    assert answer["model"]["things"] == []
    assert answer["command"] == f"fabricate build {template} {flags}"
    assert answer["light"] == (template not in ("museum", "table-exhibit"))


def test_a_preview_brings_a_products_refusal_with_a_cure_that_works(server):
    refused = server.post("/api/preview", values={"surface.edge": "30 cm"})
    assert refused.status == 400
    assert refused.json["setting"] == "surface.edge"
    assert server.post("/api/preview", values=refused.json["cure"]).status == 200


def test_a_preview_refuses_too_many_tiles_for_an_exhibit(server):
    assert server.post("/api/preview", "museum", {"tiling.tiles": "1001"}).json["setting"] == "tiling.tiles"


def test_an_empty_field_is_left_to_the_template(server):
    answer = server.post("/api/preview", "classroom", {"tiling.seed": "", "tiling.file": ""}).json
    assert tiles_in(answer["model"]) == 60


def test_two_files_of_one_name_give_two_previews(server, tmp_path):
    for tiles in (7, 9):
        upload = server.upload("tiling.json", tiling_file(tmp_path, tiles)).json
        answer = server.post("/api/preview", values={"tiling.file": upload["id"]}).json
        assert tiles_in(answer["model"]) == tiles


def test_a_png_suits_the_setting_that_can_read_it(server, tmp_path):
    photo = io.BytesIO()
    Image.radial_gradient("L").save(photo, "PNG")
    assert server.upload("a.png", photo.getvalue()).json["setting"] == "paper.picture"
    assert server.upload("a.png", tiling_file(tmp_path, 20, "bits.png")).json["setting"] == "tiling.file"
    assert server.upload("A.TTF", b"letters").json["setting"] == "font"


def test_a_pdf_is_a_tiling_whatever_its_name_and_its_page_is_offered(server, run, tmp_path):
    run("figures", "-o", "figures")
    upload = server.upload("figures.jpg", (tmp_path / "figures/figures.pdf").read_bytes()).json
    values = {upload["setting"]: upload["id"]}
    refusal = server.post("/api/preview", values=values).json
    assert "--pdf-page" not in refusal["message"]
    answer = server.post("/api/preview", values=values | refusal["cure"]).json
    assert tiles_in(answer["model"]) == 160 and "--pdf-page 1" in answer["command"]


def test_the_downloads_are_what_the_shown_command_writes(server, run, tmp_path, picture):
    values = {
        "title": '[Draft] "Ann\'s" $model',
        "surface.distance": "3,000",  # this and the next get notes on how they were read, in report.json
        "surface.edge": "20.000",
        "products": "paper,print",
        "tiling.file": server.upload("my tiles.json", tiling_file(tmp_path, 6, "my tiles.json")).json["id"],
        "paper.picture": server.upload(picture.name, picture.read_bytes()).json["id"],
    }
    command = server.post("/api/preview", values=values).json["command"]
    status = server.build("paper-model", values)
    assert run(*shlex.split(command)[1:])[0] == 0

    folder = tmp_path / "output/paper-model"
    written = {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    archive = zipfile.ZipFile(io.BytesIO(server.get(archive_url(status)).data))
    assert {name: archive.read(name) for name in archive.namelist()} == written
    assert server.get(status["downloads"][0]["url"]).data == written["paper/net.pdf"]


def test_the_paper_model_comes_without_its_print_until_that_is_asked_for(server):
    def folders(values):
        status = server.build("paper-model", {"tiling.tiles": "5"} | values)
        names = zipfile.ZipFile(io.BytesIO(server.get(archive_url(status)).data)).namelist()
        return {name.partition("/")[0] for name in names if "/" in name}, len(status["cost"])

    assert folders({}) == ({"paper"}, 1)
    assert folders({"products": "paper,print,viewer"}) == ({"paper", "print"}, 2)


def test_models_that_differ_in_anything_are_saved_under_other_names(server, built, tmp_path):
    def names(status):
        return [server.get(link["url"]).headers.get_filename() for link in status["downloads"]]

    net, archive, *_ = usual = names(built)
    assert archive.startswith("paper-model-5-tiles-A4-") and net == archive.replace(".zip", "_paper_net.pdf")
    assert names(server.build("paper-model", SMALL)) == usual

    changes = [{"tiling.seed": "2"}, {"paper.tab": "4.5"}]
    for tiling in (fabricate.generate(5), fabricate.generate(5, seed=2)):  # two files of one name
        fabricate.write_tiling(tiling, tmp_path / "mine.json")
        upload = server.upload("mine.json", (tmp_path / "mine.json").read_bytes()).json
        changes.append({"tiling.file": upload["id"], "tiling.tiles": ""})
    others = [name for change in changes for name in names(server.build("paper-model", SMALL | change))]
    assert len({*usual, *others}) == len(usual) + len(others)


def test_a_build_without_the_viewer_still_gives_its_things(server, built):
    assert [thing["label"] for thing in server.get(built["model"]).json["things"]] == ["Paper model"]


def test_an_edit_becomes_a_tiling_file(server):
    board = server.post("/api/edits", values=SMALL, edit=None).json["board"]
    changes = server.post("/api/edits", values=SMALL, edit=board["tiles"][0]["edit"]).json["values"]
    values = {key: text for key, text in (SMALL | changes).items() if text is not None}
    assert tiles_in(server.post("/api/preview", values=values).json["model"]) == 4
    saved = server.get(f"/api/uploads/{changes['tiling.file']}")
    assert len(saved.json["tiles"]) == 4
    assert saved.headers.get_filename().startswith("paper-model-4-tiles-")


@pytest.mark.parametrize("template", fabricate.templates())
def test_a_templates_own_project_file_opens_as_that_template(server, run, tmp_path, template):
    run("init", template)
    opened = server.upload("project.toml", (tmp_path / "project.toml").read_bytes()).json
    with_its_print = {"products": "paper,print,viewer"} if template == "paper-model" else {}
    assert opened == {"template": template, "values": with_its_print, "notes": []}


def test_a_project_file_builds_with_the_same_settings(server, tmp_path):
    project = tmp_path / "mine.toml"
    project.write_text('products = "viewer"\ntiles = 8\nwidth = "9 cm"\ncolors = "red blue"\n')
    opened = server.upload(project.name, project.read_bytes()).json
    status = server.build(opened["template"], opened["values"])
    archive = zipfile.ZipFile(io.BytesIO(server.get(archive_url(status)).data))
    wanted = fabricate.render(project).files["project.toml"]
    assert tomllib.loads(archive.read("project.toml").decode()) == tomllib.loads(wanted.decode())


def test_a_project_files_own_files_are_only_asked_for(server, tmp_path):
    tiling_file(tmp_path, 7)
    opened = server.upload("mine.toml", f"FILE = {json.dumps(str(tmp_path / 'tiling.json'))}".encode()).json
    assert "tiling.file" not in opened["values"]
    assert "tiling.json" in opened["notes"][0]


@pytest.mark.parametrize("route", ["/api/preview", "/api/builds", "/api/edits"])
def test_no_request_can_name_a_path(server, tmp_path, route):
    tiling_file(tmp_path, 7)
    path = str(tmp_path / "tiling.json")
    for key in ("tiling.file", "file", "Tiling.File", " tiling.file", "picture", "paper.picture", "font"):
        assert server.post(route, values={key: path}).status in (400, 404), key
    assert server.post(route, values={"tiling": {"file": path}}).status == 400
    assert server.post(route, values={"tiling.file": [path]}).status == 400
    (tmp_path / "mine.toml").write_text("tiles = 5")
    assert server.post(route, str(tmp_path / "mine.toml")).status == 400


def test_a_build_gives_only_its_own_files(server, built):
    files = built["model"].replace("/model", "/files")
    assert server.get(f"{files}/report.json").status == 200
    assert server.get(f"{files}/../model.json").status == 404


@pytest.mark.parametrize("key", ["tiling.file", "paper.picture", "font"])
def test_a_bad_file_is_refused_by_its_name_alone(server, key):
    values = {key: server.upload("../folder/bad.dat", b"\1\2\3 nothing").json["id"]}
    for refusal in (server.post("/api/preview", values=values).json, server.build("paper-model", values)["refusal"]):
        assert refusal["setting"] == key
        assert "bad.dat" in refusal["message"]
        assert "/bad.dat" not in refusal["message"]


@pytest.mark.parametrize(("name", "kind"), [("a.json", "a tiling"), ("a.jpg", "a picture"), ("a.ttf", "a font")])
def test_an_upload_that_no_model_can_read_says_so_at_once(server, name, kind):
    answer = server.upload(name, b"\1\2\3 nothing").json
    assert answer["kind"] == kind and name in answer["fault"] and f"/{name}" not in answer["fault"]


def test_a_bad_project_file_is_refused_by_its_name_alone(server):
    assert server.upload("mine.toml", b"tiles = = 3").json["message"].startswith("mine.toml, line 1")


@pytest.mark.parametrize(
    "body", ["", "[]", "{", "[" * 50_000, '{"template": []}', '{"template": "museum", "values": 1}']
)
def test_a_malformed_request_is_refused(server, body):
    assert server.ask("POST", "/api/preview", body, {"Content-Type": "application/json"}).status == 400


def test_a_large_request_is_refused(server):
    assert server.post("/api/preview", values={"title": "a" * 300_000}).status == 413


def test_only_the_servers_own_host_and_origin_are_answered(server):
    for name in ("127.0.0.1", "localhost"):
        own = f"{name}:{server.port}"
        assert server.get("/api/catalogue", {"Host": own, "Origin": f"http://{own}"}).status == 200
    for headers in (
        {"Host": f"other.example:{server.port}"},
        {"Host": f"localhost.other.example:{server.port}"},
        {"Host": "localhost"},
        {"Origin": "http://other.example"},
        {"Origin": f"http://127.0.0.1:{server.port + 1}"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        assert server.get("/api/catalogue", headers).status == 403, headers
    assert server.get("/", {"Sec-Fetch-Site": "cross-site"}).status == 200  # a link in a manual


def test_only_the_pages_own_scripts_can_run(server, built):
    assert "script-src 'self';" in server.get("/").headers["Content-Security-Policy"]
    page = server.get(built["pages"][0]["url"])
    assert page.headers.get_content_type() == "image/svg+xml"
    assert page.headers["Content-Security-Policy"].startswith("sandbox")
    assert "script" not in page.headers["Content-Security-Policy"]
    upload = server.get(f"/api/uploads/{server.upload('a.svg', b'<svg/>').json['id']}")
    assert upload.headers.get_content_type() == "application/octet-stream"
    assert upload.headers.get_content_disposition() == "attachment"


def test_a_busy_port_is_a_clear_error(run, monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *arguments: None)  # pytest keeps its own handlers
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, out, error = run("serve", "--port", taken.getsockname()[1], "--no-browser")
    assert (code, out) == (2, "")
    assert "another program is using it" in error


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_nothing_is_left_when_it_is_stopped_during_a_build(tmp_path, stop):
    if stop == "SIGHUP" and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
        pytest.skip("under nohup the server rightly ignores it")
    with Served(tmp_path) as server:
        assert server.url.startswith("http://127.0.0.1:")
        server.upload("a.json", b"{}")
        build = server.post("/api/builds", values=SLOW).json["id"]
        wait_for(lambda: server.status(build)["stage"] not in ("Starting", "Waiting for another build"))
        send = os.killpg if stop == "SIGINT" else os.kill  # Ctrl-C goes to the workers too
        send(server.process.pid, getattr(signal, stop))
        _, errors = server.process.communicate(timeout=LONGEST_WAIT)  # which waits for all that share its pipes
    if stop != "SIGKILL":
        assert (server.process.returncode, errors) == (0, "")
        assert list(tmp_path.rglob("*")) == [server.temporary]
