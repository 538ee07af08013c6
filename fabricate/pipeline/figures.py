"""Writing the paper's figures. Fig. 6 is a net, so this is where the figures meet the paper product."""

from pathlib import Path

from fabricate.products.figures import figure_files
from fabricate.products.paper.single_sheet import cut_out
from fabricate.project.user_files import at_home

from .writing import write_new


def write(folder: Path) -> list[Path]:
    folder = at_home(folder)
    files = dict(figure_files(cut_out))
    for name, data in files.items():
        write_new(folder / name, data, overwrite=True)
    return [folder / name for name in files]
