"""The portable ZIP, unzipped in a Wine prefix of its own. All that only makes up for gaps in Wine 8 is here."""

import os
import shutil
import subprocess
import zipfile

LONGEST_WAIT = 300  # seconds; only so that a broken test ends
USER = "Zoë Müller"
REGISTRY = """REGEDIT4

[HKEY_CURRENT_USER\\Software\\Wine]
"Version"="win10"

[HKEY_CURRENT_USER\\Software\\Wine\\Drivers]
"Graphics"="null"

[HKEY_CURRENT_USER\\Software\\Wine\\WineBrowser]
"Browsers"="{browser}"

[HKEY_CURRENT_USER\\Environment]
"TEMP"="C:\\\\scratch"
"TMP"="C:\\\\scratch"
"""


class Wine:
    def __init__(self, root):
        self.root = root
        self.drive = root / "prefix/drive_c"
        self.folder = self.drive / USER / "Téléchargements/fabricate (1)"  # as a second download is named
        self.python = self.folder / "program/python.exe"
        self.temporary = self.drive / "scratch"
        self.opened = root / "opened.txt"  # what the browser was asked to show
        self.started = []
        self.environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name} | {
            "WINEPREFIX": str(root / "prefix"),
            "WINEDEBUG": "-all",
            "LC_ALL": "C.UTF-8",
            # No .NET, HTML engine, menus or debugger; and no WMI, in which Python's platform module would abort.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe,wbemprox=;ucrtbase=n,b",
        }

    def set_up(self, archive):
        browser = self.root / "browser"
        browser.write_text(f'#!/bin/sh\necho "$1" > "{self.opened}"\n')
        browser.chmod(0o755)
        (self.root / "settings.reg").write_text(REGISTRY.format(browser=browser))
        self._host("wine", "regedit", "settings.reg")  # the first command makes the prefix
        self.end()
        with zipfile.ZipFile(archive) as zipped:
            zipped.extractall(self.folder)

        # Wine's C runtime lacks functions that numpy calls, so take the one that is part of Windows.
        from_conda_forge = ["--override-channels", "-c", "conda-forge", "--platform", "win-64"]
        self._host("micromamba", "create", "-qy", "-p", self.root / "ucrt", *from_conda_forge, "ucrt")
        shutil.copy(self.root / "ucrt/ucrtbase.dll", self.python.parent)
        # Rust takes its random numbers from a DLL that Wine lacks. An older function does the same.
        (self.root / "random.def").write_text("EXPORTS ProcessPrng = advapi32.SystemFunction036\n")
        forwarder = self.python.with_name("bcryptprimitives.dll")
        self._host("ld", "-m", "i386pep", "--dll", "--entry", "0", "random.def", "-o", forwarder)

    def path(self, path):
        """As Windows names it."""
        name = f"C:/{path.relative_to(self.drive)}" if path.is_relative_to(self.drive) else f"Z:{path}"
        return name.replace("/", "\\")

    def start(self, *command, cwd=None, **variables):
        """All three streams are pipes, since Python under Wine cannot start with a file for one."""
        process = subprocess.Popen(
            ["wine", *map(str, command)],
            cwd=cwd or self.drive,
            env=self.environment | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="cp1252",
            errors="replace",
        )
        self.started.append(process)
        return process

    def run(self, *command, **options):
        """What a command prints. It must succeed."""
        process = self.start(*command, **options)
        printed, _ = process.communicate(timeout=LONGEST_WAIT)
        assert process.returncode == 0, printed
        return printed

    def double_click(self, path, **variables):
        return self.start("cmd", "/c", "call", self.path(path), **variables)

    def end(self):
        """End the processes of this prefix, and no others."""
        subprocess.run(["wineserver", "--kill"], env=self.environment)
        self._host("wineserver", "--wait")
        for process in self.started:
            with process:  # which closes its pipes
                process.kill()

    def _host(self, *command):
        subprocess.run(command, cwd=self.root, env=self.environment, check=True, timeout=LONGEST_WAIT)


def read_until(process, words):
    """What a process prints, up to these words."""
    printed = ""
    while words not in printed:
        letter = process.stdout.read(1)
        assert letter, f"It ended after this: {printed}"
        printed += letter
    return printed
