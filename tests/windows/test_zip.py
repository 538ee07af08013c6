"""What the ZIP holds, and what its recipe refuses."""

import importlib
import re
import subprocess
import sys
import zipfile
from email import message_from_bytes
from pathlib import Path, PurePosixPath

import pytest

ROOT = Path(__file__).parents[2]
BINARIES = (".exe", ".dll", ".pyd")
PART_OF_WINDOWS = re.compile(
    r"(api-ms-win-.*|advapi32|bcrypt|bcryptprimitives|crypt32|dwrite|gdi32|iphlpapi|kernel32|ntdll|ole32|oleaut32"
    r"|propsys|psapi|rpcrt4|shell32|ucrtbase|user32|usp10|version|ws2_32)\.dll"
)


@pytest.fixture
def zipped(archive):
    with zipfile.ZipFile(archive) as opened:
        yield opened


@pytest.fixture
def recipe(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "windows")
    return importlib.import_module("make_zip")


def test_it_is_small_and_plain(archive, zipped):
    names = zipped.namelist()
    on_top = {name.partition("/")[0] for name in names}
    assert on_top == {"Start fabricate.cmd", "fabricate.cmd", "Read me.txt", "Licences", "program"}
    assert archive.stat().st_size < 60 * 10**6
    assert len({name.lower() for name in names}) == len(names), "Windows does not tell capitals apart"
    for name in on_top - {"Licences", "program"}:
        assert zipped.read(name).count(b"\n") == zipped.read(name).count(b"\r\n")


def test_every_file_of_ours_is_in_it(zipped):
    ours = [path for path in (ROOT / "fabricate").rglob("*") if path.is_file() and path.suffix != ".pyc"]
    assert {f"program/packages/{path.relative_to(ROOT).as_posix()}" for path in ours} <= set(zipped.namelist())


def test_each_binary_and_each_wheel_has_its_licence(zipped):
    _, *entries = re.split(r"\n\n(?=\S+ \S+\n  Licence)", zipped.read("Licences/Index.txt").decode().replace("\r", ""))
    texts, listed = {}, set()
    for entry in entries:
        found = [zipped.read(f"Licences/{name}") for name in re.findall("Text: (.*)", entry)]
        texts[entry.split()[0]] = b"".join(found)
        listed.update(re.findall("File: (.*)", entry))
    assert listed == {name for name in zipped.namelist() if name.endswith(BINARIES)}
    wheels = [message_from_bytes(zipped.read(name))["Name"] for name in zipped.namelist() if name.endswith("/METADATA")]
    assert {"numpy", "colorama"} < {name.lower().replace("_", "-") for name in wheels} < set(texts)
    assert min(map(len, texts.values())) > 500

    assert b"PYTHON SOFTWARE FOUNDATION" in texts["python"]
    assert b"MICROSOFT" in texts["vc14_runtime"]
    assert b"SIL OPEN FONT LICENSE" in texts["font-source-sans-pro"]
    assert b"HarfBuzz is licensed" in texts["pillow"] and b"libwebp" in texts["pillow"], "the index points there"
    for name in ("LICENSE", "NOTICES.md"):
        assert (ROOT / name).read_bytes() in texts["penrose-fabricate"]


def test_every_dll_that_is_needed_is_in_it_or_part_of_windows(zipped, program, tmp_path):
    """Wine would hide a missing one, since it has its own of Microsoft's C++ runtime."""
    binaries = [name for name in zipped.namelist() if name.endswith(BINARIES)]
    zipped.extractall(tmp_path, binaries)
    headers = subprocess.check_output([program("objdump"), "-p", *binaries], cwd=tmp_path, text=True)
    needed = {name.lower() for name in re.findall(r"DLL Name: (\S+)", headers)}
    held = {PurePosixPath(name).name.lower() for name in binaries}
    assert "vcruntime140.dll" in needed
    assert [name for name in needed - held if not PART_OF_WINDOWS.fullmatch(name)] == []
    assert [name for name in held if PART_OF_WINDOWS.fullmatch(name)] == []


@pytest.mark.parametrize("licence", [None, ""])
def test_a_wheel_without_a_licence_is_refused(recipe, tmp_path, licence):
    files = {"bare.py": "", "bare-1.dist-info/METADATA": "Name: bare\nVersion: 1\nLicense: MIT\n"}
    if licence is not None:
        files["bare-1.dist-info/LICENSE"] = licence
    files["bare-1.dist-info/RECORD"] = "".join(f"{name},,\n" for name in files)
    (tmp_path / "bare-1.dist-info").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(SystemExit, match="No licence text comes with bare"):
        recipe.write_licences(recipe.wheel_parts(tmp_path), tmp_path / "Licences")


def test_a_long_path_is_refused(recipe, tmp_path):
    (tmp_path / ("a" * 60) / ("b" * 60)).mkdir(parents=True)
    with pytest.raises(SystemExit, match="Windows may fail to extract it"):
        recipe.check_paths(tmp_path)


def test_without_micromamba_the_recipe_says_so(tmp_path):
    command = [sys.executable, ROOT / "windows/make_zip.py", tmp_path]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 1 and done.stderr.startswith("micromamba is not installed")
