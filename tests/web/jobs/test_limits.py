"""The caps on time, number and size, made small enough to reach."""

import contextlib
import json
import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from served import wait_for

from fabricate import FabricateError, generate, write_tiling
from fabricate.project.loading import load
from fabricate.web import routes, server, uploads
from fabricate.web.app import create_app
from fabricate.web.jobs import build_queue, quick_worker

TINY = {"template": "paper-model", "values": {"tiling.tiles": "3", "products": "viewer"}}
SLOW = {
    "template": "paper-model",
    "values": {"tiling.tiles": "250000", "tiling.method": "random", "products": "viewer"},
}


@pytest.fixture
def client(tmp_path):
    with contextlib.closing(routes.Workshop(tmp_path)) as workshop:
        yield create_app(workshop).test_client()
    assert multiprocessing.active_children() == []


def start(client, body):
    return f"/api/builds/{client.post('/api/builds', json=body).json['id']}"


def reach(client, build, state):
    wait_for(lambda: client.get(build).json["state"] == state)
    return client.get(build).json


def test_builds_queue_up_to_a_limit_and_cancelling_kills_them(client, tmp_path):
    started = [start(client, SLOW) for _ in range(build_queue.MOST_UNFINISHED)]
    assert client.post("/api/builds", json=TINY).status_code == 409
    wait_for(lambda: len(multiprocessing.active_children()) == build_queue.MOST_RUNNING)
    assert [client.get(build).json["state"] for build in started].count("running") == build_queue.MOST_RUNNING
    for build in reversed(started):
        assert client.delete(build).json["state"] == "cancelled"
    wait_for(lambda: not multiprocessing.active_children() and not list(tmp_path.glob("builds/*")))


def test_a_long_build_is_stopped_and_old_builds_are_dropped(client, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(build_queue, "MOST_SECONDS", 0.1)
        assert "was stopped" in reach(client, start(client, SLOW), "failed")["refusal"]["message"]

    monkeypatch.setattr(build_queue, "MOST_FINISHED", 1)
    first = start(client, TINY)
    reach(client, first, "done")
    second = start(client, TINY)
    reach(client, second, "done")
    wait_for(lambda: client.get(first).status_code == 404)
    assert [path.name for path in tmp_path.glob("builds/*")] == [Path(second).name]


def test_a_long_preview_is_stopped_or_gives_way(client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(quick_worker, "MOST_SECONDS", 0.1)
        assert "seconds to show" in client.post("/api/preview", json=SLOW).json["message"]

    monkeypatch.setattr(quick_worker, "PATIENCE_SECONDS", 0.1)
    with ThreadPoolExecutor() as threads:
        slow = threads.submit(client.application.test_client().post, "/api/preview", json=SLOW)
        wait_for(multiprocessing.active_children)
        assert client.post("/api/preview", json=TINY).status_code == 200
    assert slow.result().status_code == 409


def test_a_file_too_slow_to_read_is_kept_and_a_build_reads_it(client, monkeypatch, tmp_path):
    write_tiling(generate(7), tmp_path / "slow.json")
    monkeypatch.setattr(quick_worker, "MOST_SECONDS", -1)  # so that any file is too slow
    data = (tmp_path / "slow.json").read_bytes()
    kept = client.post("/api/uploads?name=slow.json&setting=tiling.file", data=data).json
    assert kept["fault"] == ""

    body = {"template": "paper-model", "values": {"tiling.file": kept["id"], "products": "viewer"}}
    refusal = client.post("/api/preview", json=body).json
    assert refusal["setting"] is None and "Make the files" in refusal["message"]
    links = reach(client, start(client, body), "done")["downloads"]
    tiling = next(link["url"] for link in links if link["name"] == "tiling.json")
    with client.get(tiling) as download:
        assert len(json.loads(download.data)["tiles"]) == 7


def test_a_build_whose_process_dies_has_failed(client):
    build = start(client, SLOW)
    wait_for(multiprocessing.active_children)[0].kill()
    assert "memory" in reach(client, build, "failed")["refusal"]["message"]


def test_a_large_upload_is_refused(client, monkeypatch):
    monkeypatch.setattr(routes, "LARGEST_UPLOAD_MB", 1)
    refused = client.post("/api/uploads?name=cat.jpg", data=bytes(10**6 + 1))
    assert refused.status_code == 413
    assert "cat.jpg is over the limit of 1 MB" in refused.json["message"]


def test_the_upload_longest_unused_is_dropped(tmp_path, monkeypatch):
    monkeypatch.setattr(uploads, "MOST_KEPT_MB", 1)
    kept = uploads.Uploads(tmp_path / "uploads")
    first, second = (kept.add(name, bytes(400_000)) for name in "ab")
    kept.get(first.id)
    third = kept.add("c", bytes(400_000))
    assert set(tmp_path.glob("uploads/*")) == {first.path, third.path}
    with pytest.raises(FabricateError, match="Drop it in again"):
        kept.get(second.id)


@given(st.text() | st.text("./\\~'\" -:a"))
@example("~/a")
@example("~root")
@example(" None ")
@example("..")
@example("𠀀" * 300 + "." + "𠀀" * 300)
def test_any_uploads_name_stays_a_name_in_its_folder(typed):
    name = uploads.plain_name(typed)
    assert load(overrides={"font": name}).font.parts == (name,)
    assert name != ".." and not name.startswith(("~", "-")) and len(os.fsencode(name)) < 255


def test_it_listens_on_loopback_only():
    with server._listener(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"
