"""Nets against Blender's Export Paper Model: 20 mm edges, A4, 10 mm margins, 5 mm tabs, no frame."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from measure import command, process, row, table

BUILD = "build --edge 20 --frame none --only paper --formats pdf"
BLENDER = ("blender", "--background", "--factory-startup")
SEEDS = (0, 1, 2)


def blender_net(folder):
    script = Path(__file__).with_name("blender_peer.py")
    output = process(*BLENDER, "--python", script, "--", folder / "surface.obj", folder / "peer.pdf").output
    return json.loads(output.partition("RESULT")[2].splitlines()[0])


def main(folder):
    start_up = process(*BLENDER, "--python-expr", "pass", repeats=3).seconds
    print(f"\nEach pair is fabricate / Blender. Blender's seconds include {start_up:.1f} s of start-up.")
    table("Tiles", "Effort", "Seed", "Pages", "Pieces", "Seconds", "MB")
    for tiles, effort, repeats in ((1000, "normal", 2), (5000, "normal", 2), (1000, "best", 1)):
        for seed in SEEDS:
            run = command(f"{BUILD} --tiles {tiles} --seed {seed} --set paper.effort={effort}", folder, repeats)
            ours = json.loads((folder / "report.json").read_text())["paper"] | {"seconds": run.seconds}
            theirs = min((blender_net(folder) for _ in range(repeats)), key=lambda net: net["seconds"])
            theirs["seconds"] += start_up
            pairs = [
                f"{ours[k]:.3g} / {theirs[k]:.3g} = {ours[k] / theirs[k]:.2f}" for k in ("pages", "pieces", "seconds")
            ]
            row(f"{tiles:,}", effort, seed, *pairs, round(run.megabytes))
    small, large = (command(f"{BUILD} --tiles {tiles}", folder) for tiles in (5000, 20_000))
    ratio = large.seconds / small.seconds
    print(f"\n20,000 tiles: {large.seconds:.1f} s, {ratio:.1f} times as long as 5,000, in {large.megabytes:.0f} MB.")


if not shutil.which("blender"):
    sys.exit("This benchmark needs Blender 3.4 to 4.1, with its Export Paper Model add-on, on the PATH.")
with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
