"""A real `fabricate serve` on a free loopback port, and a plain HTTP client for it."""

import http.client
import json
import os
import subprocess
import sys
import time
from typing import NamedTuple
from urllib.parse import quote, urlsplit

LONGEST_WAIT = 90  # seconds; only so that a broken test ends


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    data: bytes

    @property
    def json(self):
        return json.loads(self.data)


def wait_for(condition):
    """The first true value of the condition."""
    end = time.monotonic() + LONGEST_WAIT
    while time.monotonic() < end:
        value = condition()
        if value:
            return value
        time.sleep(0.05)
    raise AssertionError("It never happened.")


class Served:
    """Runs in the empty `folder`, and keeps its temporary files in `self.temporary`."""

    def __init__(self, folder):
        self.folder = folder
        self.temporary = folder / "temporary"
        self.temporary.mkdir()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "fabricate", "serve", "--port", "0", "--no-browser"],
            cwd=folder,
            env=os.environ | {"TMPDIR": str(self.temporary)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        self.url = self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.url).port

    def __enter__(self):
        return self

    def __exit__(self, *error):
        if self.process.returncode is None:
            self.process.terminate()
            self.process.communicate(timeout=LONGEST_WAIT)

    def ask(self, method, path, data=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=LONGEST_WAIT)
        connection.request(method, path, data, headers or {})
        response = connection.getresponse()
        answer = Answer(response.status, response.headers, response.read())
        connection.close()
        return answer

    def get(self, path, headers=None):
        return self.ask("GET", path, headers=headers)

    def post(self, path, template="paper-model", values=None, **more):
        body = json.dumps({"template": template, "values": values or {}, **more})
        return self.ask("POST", path, body, {"Content-Type": "application/json"})

    def upload(self, name, data):
        return self.ask("POST", f"/api/uploads?name={quote(name)}", data)

    def status(self, build):
        return self.get(f"/api/builds/{build}").json

    def build(self, template, values):
        """The last status of a build."""
        build = self.post("/api/builds", template, values).json["id"]
        wait_for(lambda: self.status(build)["state"] not in ("waiting", "running"))
        return self.status(build)
