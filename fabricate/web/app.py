"""The Flask application: the page and its files, the routes, the guards, and one form for every refusal."""

import traceback
from pathlib import Path

from flask import Flask, Response, send_from_directory
from werkzeug.exceptions import HTTPException

from fabricate.errors import FabricateError
from fabricate.products.viewer import assets

from .guards import add_policies, refuse_other_sites
from .refusals import FAULT, Busy, Missing, refusal_json
from .routes import Json, Workshop, api

STATIC = Path(__file__).with_name("static")
LARGEST_REQUEST = 200_000  # bytes of JSON; an upload has its own limit
# Stated here, since Python takes these from the system, and Windows may call a script plain text.
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".webp": "image/webp"}
STATUS_CODES = {Missing: 404, Busy: 409}


def create_app(workshop: Workshop) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    app.extensions["workshop"] = workshop
    app.before_request(refuse_other_sites)
    app.after_request(add_policies)
    app.add_url_rule("/", view_func=page)
    app.add_url_rule("/static/<path:name>", view_func=static_file)
    app.register_blueprint(api)
    app.register_error_handler(FabricateError, _bad_input)
    app.register_error_handler(HTTPException, _bad_request)
    app.register_error_handler(Exception, _fault)
    return app


def page() -> Response:
    return send_from_directory(STATIC, "index.html", mimetype="text/html")


def static_file(name: str) -> Response:
    media_type = MEDIA_TYPES.get(Path(name).suffix)
    if name == "viewer.js":
        return Response(assets.script(), mimetype=media_type)
    if name == "viewer.css":
        return Response(assets.style(), mimetype=media_type)
    return send_from_directory(STATIC, name, mimetype=media_type)


def _bad_input(refusal: FabricateError) -> tuple[Json, int]:
    return refusal_json(refusal.message, refusal.setting, refusal.cure), STATUS_CODES.get(type(refusal), 400)


def _bad_request(error: HTTPException) -> tuple[Json, int]:
    return refusal_json(error.description or error.name), error.code or 400


def _fault(error: Exception) -> tuple[Json, int]:
    """The details go to the terminal alone, since they hold paths."""
    traceback.print_exception(error)
    return refusal_json(FAULT), 500
