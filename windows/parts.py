"""The parts of the ZIP: conda-forge's Python for Windows, and the wheels. Each brings its files and its licences."""

import json
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from importlib.metadata import Distribution, distributions
from pathlib import Path, PurePosixPath

STANDARD_LIBRARY = "Lib"
LIBRARIES = "packages"

# What is taken of each conda package. Windows 10 has the C runtime itself.
FROM_CONDA = {
    "python": ["python.exe", "python3*.dll", "DLLs/*.pyd", "Lib/*.py"],
    "vc14_runtime": ["vcruntime140.dll", "vcruntime140_1.dll"],
    "bzip2": ["Library/bin/libbz2.dll"],
    "libexpat": ["Library/bin/libexpat.dll"],
    "libffi": ["Library/bin/ffi-*.dll"],
    "liblzma": ["Library/bin/liblzma.dll"],
    "libzlib": ["Library/bin/zlib.dll"],
    "openssl": ["Library/bin/libcrypto-*.dll", "Library/bin/libssl-*.dll"],  # fpdf2 does not load without it
}
UNUSED_IN_PYTHON = [
    *(f"DLLs/{name}.pyd" for name in ("*test*", "xx*", "_msi", "_sqlite3", "_tkinter", "winsound")),
    *(f"Lib/{name}/*" for name in ("ensurepip", "idlelib", "lib2to3", "pydoc_data", "site-packages", "sqlite3")),
    *(f"Lib/{name}/*" for name in ("test", "tkinter", "turtledemo", "venv")),
]
UNUSED_IN_WHEELS = [
    *("bin/*", "share/*"),  # commands and manual pages, set up for the system that fetched them
    *("test/*", "tests/*", "*/tests/*"),
    *("*.pyi", "*.c", "*.cpp", "*.h", "*.hpp", "*.lib", "*.pxd", "*.pyx", "numpy/f2py/*"),  # for programmers
    *("*_test.pyd", "numpy/*_tests.*", "numpy/_core/_simd.*"),  # for the libraries' own tests
    *("reportlab/fonts/*", "reportlab/graphics/*", "reportlab/platypus/*", "ezdxf/addons/*", "pydantic/v1/*"),
    *("PIL/_imagingft.*", "pygments/lexers/[a-z]*"),  # we set text ourselves, and colour no code
    *(f"font_source_sans_pro/files/*{ending}" for ending in (".otf", "It.ttf", "Black.ttf", "Light.ttf", "old.ttf")),
]
LICENCE_NAME = re.compile(r"LICEN[CS]E|COPYING|NOTICE")


@dataclass
class Part:
    name: str
    version: str
    terms: str  # the licence's name, as the part gives it
    home: str  # where its source is, if it says so
    files: dict[str, Path]  # by their paths in the program's folder
    licences: dict[str, Path]  # by their paths in the part's folder of licences


def conda_parts(environment: Path) -> list[Part]:
    records = [json.loads(path.read_text("utf-8")) for path in environment.glob("conda-meta/*.json")]
    by_name = {record["name"]: record for record in records}
    return [_conda_part(by_name[name], environment) for name in FROM_CONDA]


def wheel_parts(folder: Path) -> list[Part]:
    parts = [_wheel_part(wheel, folder) for wheel in distributions(path=[str(folder)])]
    return sorted(parts, key=lambda part: part.name)


def _conda_part(record: dict, environment: Path) -> Part:
    files = {}
    for pattern in FROM_CONDA[record["name"]]:
        names = [name for name in record["files"] if fnmatchcase(name, pattern)]
        if not names:
            raise SystemExit(f"The conda package {record['name']} has no {pattern}. Mend FROM_CONDA in {__file__}.")
        for name in names:
            if not _matches(name, UNUSED_IN_PYTHON):
                # Windows looks for a DLL beside python.exe before it looks at any other program's.
                place = name if name.startswith(f"{STANDARD_LIBRARY}/") else PurePosixPath(name).name
                files[place] = environment / name

    info = Path(record["extracted_package_dir"], "info")
    home = json.loads((info / "about.json").read_text("utf-8")).get("home", "")
    texts = [path for path in info.glob("licenses/*") if path.suffix not in (".RTF", ".DOCX")]  # copies of the .TXT
    licences = {path.name: path for path in texts}
    return Part(record["name"], record["version"], record["license"], home, files, licences)


def _wheel_part(wheel: Distribution, folder: Path) -> Part:
    files, licences = {}, {}
    for file in wheel.files or []:
        top, _, below = str(file).partition("/")
        is_record = top.endswith(".dist-info")
        if not is_record and _matches(str(file), UNUSED_IN_WHEELS):
            continue
        if LICENCE_NAME.search(file.name) or (is_record and re.match("licen[cs]e", below)):
            licences[below.removeprefix("licenses/") if is_record else str(file)] = folder / file
        if not is_record or below == "METADATA":  # some libraries look up their own version there
            files[f"{LIBRARIES}/{file}"] = folder / file
    name = wheel.name.lower().replace("_", "-")
    return Part(name, wheel.version, _terms(wheel), _home(wheel), files, licences)


def _terms(wheel: Distribution) -> str:
    """Wheels name their licence in any of three fields, and some put its whole text into the oldest."""
    about = wheel.metadata
    classes = [line.rpartition(" :: ")[2] for line in about.get_all("Classifier", []) if line.startswith("License")]
    return about.get("License-Expression") or ", ".join(classes) or about.get("License", "").partition("\n")[0]


def _home(wheel: Distribution) -> str:
    links = dict(line.split(", ", 1) for line in wheel.metadata.get_all("Project-URL", []))
    sources = [link for label, link in links.items() if re.search("source|code|repository|home", label, re.IGNORECASE)]
    return sources[0] if sources else wheel.metadata.get("Home-page", "")


def _matches(name: str, patterns: list[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)
