"""Build the portable ZIP for Windows, on Linux or macOS: python windows/make_zip.py FOLDER

    Start fabricate.cmd, fabricate.cmd, Read me.txt    from top/
    Licences/                                          see licences.py
    program/                                           Python and the libraries; see parts.py

It needs micromamba, which fetches the other tools.
"""

import runpy
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from licences import write_licences
from parts import LIBRARIES, STANDARD_LIBRARY, Part, conda_parts, wheel_parts

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent
PYTHON = "3.12"
PYTHON_NAME = "python" + PYTHON.replace(".", "")
WITH_SOURCE = ("fabricate", "fpdf")  # ours, for its tracebacks, and fpdf2, whose licence lets the user change it
LONGEST_PATH = 100  # of Windows' 260 characters; the rest are for the folder that the user extracts into


def make_zip(folder: Path) -> Path:
    if not shutil.which("micromamba"):
        raise SystemExit(
            "micromamba is not installed, and the ZIP needs it to fetch Python for Windows. "
            "Install it as https://mamba.readthedocs.io says, so that it is on the PATH, and try again."
        )
    version = runpy.run_path(str(PROJECT / "fabricate/version.py"))["__version__"]
    archive = folder / f"fabricate-{version}-windows.zip"

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tools, windows, wheels, top = (scratch / name for name in ("tools", "windows", "wheels", "top"))
        print("Fetching Python and the libraries", flush=True)
        fetch_conda(tools, f"python={PYTHON}", "uv")  # bytecode must be compiled by the version that will run it
        fetch_conda(windows, f"python={PYTHON}", "--platform", "win-64")
        fetch_wheels(wheels, tools)
        parts = conda_parts(windows) + wheel_parts(wheels)

        print("Compiling and packing", flush=True)
        write_licences(parts, top / "Licences")
        write_program(parts, top / "program", tools)
        for path in (HERE / "top").iterdir():
            (top / path.name).write_text(path.read_text("ascii"), "ascii", newline="\r\n")
        check_paths(top)
        folder.mkdir(parents=True, exist_ok=True)
        pack(top, archive, zipfile.ZIP_DEFLATED)
    return archive


def fetch_conda(environment: Path, *wanted: str) -> None:
    only_conda_forge = ["--override-channels", "--channel", "conda-forge"]
    run("micromamba", "create", "--quiet", "--yes", "--prefix", environment, *only_conda_forge, *wanted)


def fetch_wheels(folder: Path, tools: Path) -> None:
    """With uv, since pip would choose the dependencies for the system that it runs on."""
    uv, options = tools / "bin/uv", ["--quiet", "--python", tools / "bin/python"]
    run(uv, "build", *options, "--wheel", "--out-dir", tools / "built", PROJECT)
    (ours,) = tools.glob("built/*.whl")
    for_windows = ["--python-platform", "x86_64-pc-windows-msvc", "--only-binary", ":all:"]
    run(uv, "pip", "install", *options, *for_windows, "--target", folder, ours)


def write_program(parts: list[Part], program: Path, tools: Path) -> None:
    """Files get in only by way of a part, and so none is without a licence."""
    for part in parts:
        for name, source in part.files.items():
            (program / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, program / name)
    compile_python(program, tools)

    # Explorer and virus scanners take their time over each file, so the standard library becomes one.
    pack(program / STANDARD_LIBRARY, program / f"{PYTHON_NAME}.zip", zipfile.ZIP_STORED)
    shutil.rmtree(program / STANDARD_LIBRARY)

    # With this file Python looks nowhere else: not at PYTHONPATH, PYTHONHOME, the registry or the user's packages.
    # Unlike an option on the command line, it holds for every child process too.
    (program / f"{PYTHON_NAME}._pth").write_text(f"{PYTHON_NAME}.zip\n.\n{LIBRARIES}\n", "ascii")


def compile_python(program: Path, tools: Path) -> None:
    """Spare the first start the compiling. Bytecode is matched to its source by a hash, as unzipping shifts dates."""
    compile_all = [tools / "bin/python", "-I", "-W", "ignore", "-m", "compileall", "-q", "-j", "0", "-s", program]
    compile_all += ["--invalidation-mode", "checked-hash"]
    with_source = [program / LIBRARIES / name for name in WITH_SOURCE]
    run(*compile_all, *with_source)

    others = [path for path in program.rglob("*.py") if not any(map(path.is_relative_to, with_source))]
    listing = tools / "sources.txt"
    listing.write_text("".join(f"{path}\n" for path in others), "utf-8")
    run(*compile_all, "-b", "-i", listing)  # -b writes name.pyc, which Python loads without name.py
    for path in others:
        path.unlink()


def check_paths(top: Path) -> None:
    longest = max((path.relative_to(top).as_posix() for path in top.rglob("*")), key=len)
    if len(longest) > LONGEST_PATH:
        raise SystemExit(f"{longest} is over {LONGEST_PATH} characters long, so Windows may fail to extract it.")


def pack(folder: Path, archive: Path, compression: int) -> None:
    with zipfile.ZipFile(archive, "w", compression) as zipped:
        for path in sorted(folder.rglob("*")):
            if path.is_file():
                zipped.write(path, path.relative_to(folder))


def run(*command: str | Path) -> None:
    if subprocess.run(command).returncode:
        raise SystemExit(f"This failed, as the lines above say: {' '.join(map(str, command))}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit("Name the folder for the ZIP: python windows/make_zip.py dist")
    made = make_zip(Path(sys.argv[1]))
    print(f"Wrote {made} ({made.stat().st_size / 10**6:.0f} MB)")
