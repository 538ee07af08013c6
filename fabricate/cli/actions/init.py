"""fabricate init: write a project file."""

from pathlib import Path

from fabricate.cli.terminal import warn
from fabricate.pipeline.writing import write_new
from fabricate.project import loading
from fabricate.project.shells import command_of


def init(template: str, out: Path) -> None:
    notes: list[str] = []
    settings = loading.load(template, notes=notes)
    write_new(out, loading.to_toml(settings).encode())
    warn(notes)
    build = command_of(["fabricate", "build", str(out)])
    print(f"Wrote {out}. Edit it, then run: {build}")
