"""A print's guide, read back and followed with the STL files, by a person with a tape and a plain depth buffer."""

import re
from typing import NamedTuple

import numpy as np
import PIL.Image
import pypdfium2
import trimesh
from PIL.ImageFilter import MaxFilter

LENGTH = r"([\d.]+ (?:mm|cm|m))\b"
X, Y, Z = np.eye(3)


class Place(NamedTuple):
    triangles: np.ndarray
    middle: np.ndarray
    eye: np.ndarray
    up: np.ndarray


def guide_words(folder):
    pages = pypdfium2.PdfDocument(folder / "print/guide.pdf")
    return " ".join(word for page in pages for word in page.get_textpage().get_text_range().split())


def guide_pictures(folder):
    """In grey, from left to right."""
    page = pypdfium2.PdfDocument(folder / "print/guide.pdf")[0]
    images = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
    return [np.asarray(image.get_bitmap().to_pil().convert("L")) for image in images]


def length(words, pattern):
    """In mm, of the length that stands for {} in the pattern; 0 if the words do not have it."""
    found = re.search(pattern.format(LENGTH), words)
    if not found:
        return 0
    number, unit = found[1].split()
    return float(number) * {"mm": 1, "cm": 10, "m": 1000}[unit]


def follow(result):
    """Set the print up as the guide says, and go where it says."""
    words = guide_words(result.folder)
    mesh = trimesh.load_mesh(result.folder / "print/model.stl")
    middle = mesh.bounds.mean(axis=0)
    on_base = middle * (1, 1, 0)
    if "Lay it flat" in words:
        along = length(words, "{} from its middle, on the side that its walls lean towards")
        eye = on_base + Z * length(words, "{} above the table") + along * _lean(mesh)
        return Place(mesh.triangles, middle, eye, Z if along else Y)
    if "Hang its middle" in words:
        eye = on_base + Z * length(words, "{} out from the wall") + X * length(words, "{} to the right")
        return Place(mesh.triangles, middle, eye, Y)

    triangles, front = mesh.triangles, -Y
    report = result.report["print"]
    if "stand" in report:
        onto_stand = np.array(report["stand"]["transform"]) @ np.linalg.inv(report["transform"])
        mesh.apply_transform(onto_stand)
        triangles = np.concatenate([mesh.triangles, trimesh.load_mesh(result.folder / "print/stand.stl").triangles])
        middle, front = mesh.bounds.mean(axis=0), onto_stand[:3, 2]  # a shell is printed face up
    degrees = re.search(r"away and (\d+)° to the right of straight in front", words)
    angle = np.radians(int(degrees[1]) if degrees else 0)
    towards = np.cos(angle) * front + np.sin(angle) * np.cross(Z, front)
    middle = middle * (1, 1, 0) + Z * length(words, "{} above the (?:table|book)")
    return Place(triangles, middle, middle + towards * length(words, "(?:table|book), (?:from )?{} away"), Z)


def _lean(mesh):
    """The way along the bed in which the edges that rise from it lean."""
    ends = mesh.vertices[mesh.edges]
    rising = ends[(ends[:, 0, 2] < 1e-3) & (ends[:, 1, 2] > 1e-3)]
    x, y, _ = (rising[:, 1] - rising[:, 0]).sum(axis=0)
    return np.sign(x) * X if abs(x) > abs(y) else np.sign(y) * Y


def normals_seen(place, pixels):
    """The normal of what the eye sees at each pixel, or 0 where it sees nothing, cropped to the print."""
    back = (place.eye - place.middle) / np.linalg.norm(place.eye - place.middle)
    right = np.cross(place.up, back)
    right /= np.linalg.norm(right)
    seen = (place.triangles - place.eye) @ np.array([right, np.cross(right, back), -back]).T
    flat = (seen[..., :2] / seen[..., 2:]) @ [1, 1j]
    flat -= complex(flat.real.min(), flat.imag.min())
    flat *= pixels / max(flat.real.max(), flat.imag.max())
    rows, columns = np.mgrid[: round(flat.imag.max()), : round(flat.real.max())]
    spots = columns + 0.5 + 1j * (rows + 0.5)

    nearness, shown = np.zeros(spots.shape), np.zeros((*spots.shape, 3))
    normals = trimesh.util.unitize(trimesh.triangles.cross(place.triangles))
    for corners, depths, normal in zip(flat, seen[..., 2], normals):
        if normal @ back < -0.3:
            continue
        x, y = corners.real.astype(int), corners.imag.astype(int)
        box = np.s_[y.min() : y.max() + 1, x.min() : x.max() + 1]
        a, b, c = corners[:, None, None] - spots[box]
        areas = np.array([b.conj() * c, c.conj() * a, a.conj() * b]).imag
        here = np.tensordot(1 / depths, areas, 1) / np.minimum(areas.sum(axis=0), -1e-12)
        wins = (areas <= 0).all(axis=0) & (here > nearness[box])
        nearness[box][wins] = here[wins]
        shown[box][wins] = normal
    return shown


def fitted(picture, is_print, shape):
    """The part of a picture that holds the print, at another size."""
    rows, columns = np.nonzero(is_print)
    part = picture[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    assert abs(np.log(part.shape[0] / part.shape[1] * shape[1] / shape[0])) < 0.08, "It has other proportions."
    return np.asarray(PIL.Image.fromarray(part).resize(shape[1::-1], PIL.Image.Resampling.BOX), float)


def likeness(picture, normals):
    """The share of a picture's variance that is explained by the slopes seen, under whatever lamp fits best."""
    is_print = abs(picture.astype(int) - picture[0, 0]) > 20
    greys = fitted(picture, is_print, normals.shape).ravel()
    slopes = normals.reshape(-1, 3)
    terms = np.column_stack([slopes, slopes.any(axis=1), np.ones(len(slopes))])
    misfit = greys - terms @ np.linalg.lstsq(terms, greys)[0]
    return 1 - misfit.var() / greys.var()


def overlap(one, other, within):
    """The lesser of the shares of two masks that lie within so many pixels of the other."""

    def grown(mask):
        return np.asarray(PIL.Image.fromarray(mask.astype(np.uint8)).filter(MaxFilter(2 * within + 1))) > 0

    return min(grown(one)[other].mean(), grown(other)[one].mean())
