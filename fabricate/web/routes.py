"""The routes that the page calls. They are private to it, and may change in any release."""

import contextlib
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, current_app, request, send_file, url_for
from werkzeug.exceptions import RequestEntityTooLarge

from fabricate.errors import FabricateError
from fabricate.project.catalogue import DEFAULT_TEMPLATE

from .jobs import dropped_file, tasks
from .jobs.build_queue import Build, Builds
from .jobs.quick_worker import QuickWorker
from .orders import Order, take_order
from .refusals import Missing, TooSlow, notes_json, refusal_json
from .uploads import LARGEST_UPLOAD_MB, Upload, Uploads, plain_name
from .views import downloads, form, gallery, results

BYTES = "application/octet-stream"  # which a browser saves, and never shows or runs

Json = dict[str, Any]
api = Blueprint("api", __name__, url_prefix="/api")


class Workshop:
    """All that the server keeps between requests. Its files lie in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.uploads = Uploads(folder / "uploads")
        self.quick = QuickWorker()
        self.builds = Builds(folder / "builds", self.uploads)

    def close(self) -> None:
        """End every worker."""
        self.quick.close()
        self.builds.close()


@api.get("/catalogue")
def catalogue() -> Json:
    return {"templates": gallery.cards(), "usual": DEFAULT_TEMPLATE, "sections": form.sections()}


@api.post("/uploads")
def add_upload() -> Json:
    workshop = _workshop()
    name = plain_name(request.args.get("name", ""))
    request.max_content_length = LARGEST_UPLOAD_MB * 10**6
    try:
        data = request.get_data()
    except RequestEntityTooLarge:
        words = f"{name} is over the limit of {LARGEST_UPLOAD_MB} MB. Give a smaller file."
        raise RequestEntityTooLarge(words) from None

    if name.lower().endswith(dropped_file.PROJECT_ENDING):
        with _scratch_folder() as folder:
            (folder / name).write_bytes(data)
            return workshop.quick.run(partial(dropped_file.opened_project, folder / name))
    upload = workshop.uploads.add(name, data)
    setting = request.args.get("setting", "")
    if setting not in dropped_file.KINDS:
        setting = workshop.quick.run(partial(dropped_file.suited_setting, upload.name, upload.path))
    return {
        "id": upload.id,
        "name": upload.name,
        "setting": setting,
        "kind": dropped_file.KINDS[setting],
        "hint": dropped_file.hint_for(setting, upload.name, upload.path),
        "fault": _fault_in(upload, setting),
    }


@api.get("/uploads/<upload_id>")
def upload_file(upload_id: str) -> Response:
    upload = _workshop().uploads.get(upload_id)
    return send_file(upload.path, BYTES, as_attachment=True, download_name=upload.name)


@api.post("/preview")
def preview() -> Response:
    with _order() as order:
        try:
            answer = _workshop().quick.run(partial(tasks.preview, order))
        except TooSlow as refusal:
            raise TooSlow(f"{refusal.message} Or click “Make the files”, which has more time.") from None
    return Response(answer, mimetype="application/json")


@api.post("/edits")
def edit() -> Json:
    workshop = _workshop()
    with _order() as order:
        edited = workshop.quick.run(partial(tasks.edit, order, _body().get("edit")))
    values = dict(edited.values)
    if edited.file:
        values["tiling.file"] = workshop.uploads.add(edited.name, edited.file).id
    return {"board": edited.board, "values": values}


@api.post("/builds")
def start_build() -> Json:
    return {"id": _workshop().builds.start(_body()).id}


@api.get("/builds/<build_id>")
def build_status(build_id: str) -> Json:
    build = _workshop().builds.get(build_id)
    state = build.state  # read once, since the build goes on meanwhile
    answer: Json = {"state": state, "stage": build.status.stage, "share": build.status.share, "refusal": None}
    if state == "failed" and build.refusal:
        answer["refusal"] = refusal_json(build.refusal.message, build.refusal.setting, build.refusal.cure)
    if state == "done":
        answer |= _results(build)
    return answer


@api.delete("/builds/<build_id>")
def cancel_build(build_id: str) -> Json:
    builds = _workshop().builds
    builds.cancel(builds.get(build_id))
    return build_status(build_id)


@api.get("/builds/<build_id>/files/<path:name>")
def build_file(build_id: str, name: str) -> Response:
    build = _workshop().builds.get(build_id)
    built = _built(build)
    if name not in built.names:
        raise Missing("The build has no such file.")
    path = build.folder / tasks.FILES / name
    saved_as = downloads.saved_name(built.stem, name)
    if downloads.pages([name]):
        return send_file(path, "image/svg+xml", download_name=saved_as)
    return send_file(path, BYTES, as_attachment=True, download_name=saved_as)


@api.get("/builds/<build_id>/files.zip")
def build_archive(build_id: str) -> Response:
    build = _workshop().builds.get(build_id)
    name = f"{_built(build).stem}.zip"
    return send_file(build.folder / tasks.ARCHIVE, "application/zip", as_attachment=True, download_name=name)


@api.get("/builds/<build_id>/model")
def build_model(build_id: str) -> Response:
    build = _workshop().builds.get(build_id)
    _built(build)
    return send_file(build.folder / tasks.MODEL, "application/json")


def _fault_in(upload: Upload, setting: str) -> str:
    workshop = _workshop()
    with _scratch_folder() as folder:
        workshop.uploads.copy(upload.id, folder / upload.name)
        try:
            return workshop.quick.run(partial(dropped_file.fault_in, folder / upload.name, setting))
        except FabricateError:  # it is too slow to check now, but a build has more time
            return ""


def _results(build: Build) -> Json:
    names, report, _ = _built(build)
    return {
        **notes_json(report["warnings"]),
        "cost": results.cost(report),
        "pages": [{"label": label, "url": _url_of(build, name)} for label, name in downloads.pages(names)],
        "downloads": _links(build, names),
        "model": url_for(".build_model", build_id=build.id),
    }


def _links(build: Build, names: list[str]) -> list[Json]:
    """The main downloads, the ZIP, and then the rest."""
    offers = downloads.offers(names)
    main = downloads.main_files(offers)
    links = [
        {
            **offer._asdict(),
            "heading": downloads.heading_of(offer.name),
            "url": _url_of(build, offer.name),
            "main": offer.name in main,
        }
        for offer in offers
    ]
    url = url_for(".build_archive", build_id=build.id)
    archive = {"name": "", "label": "All the files (ZIP)", "member": "", "heading": "", "url": url, "main": not main}
    links.sort(key=lambda link: not link["main"])
    return [*links[: len(main)], archive, *links[len(main) :]]


def _url_of(build: Build, name: str) -> str:
    return url_for(".build_file", build_id=build.id, name=name)


def _built(build: Build) -> tasks.Built:
    """What a build has made. One that is not done is refused."""
    if build.state != "done" or build.built is None:
        raise Missing("That build has no files, since it is not done.")
    return build.built


def _workshop() -> Workshop:
    workshop: Workshop = current_app.extensions["workshop"]
    return workshop


def _body() -> Json:
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        raise FabricateError('The request is not understood. Send JSON, as in {"template": ..., "values": {...}}.')
    return body


@contextlib.contextmanager
def _scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=_workshop().folder, ignore_cleanup_errors=True) as folder:
        yield Path(folder)


@contextlib.contextmanager
def _order() -> Iterator[Order]:
    """The request's order, with its files, for the length of the block."""
    with _scratch_folder() as folder:
        yield take_order(_body(), _workshop().uploads, folder)
