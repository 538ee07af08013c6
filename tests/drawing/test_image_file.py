"""Pictures as phones and browsers save them: read upright, and passed on without the place where they were taken."""

import io
import random
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageOps, PngImagePlugin, WebPImagePlugin

import fabricate
from fabricate import FabricateError
from fabricate.drawing import image_file
from fabricate.drawing.framing import Framing
from fabricate.drawing.picture_formats.table import read_stripped
from fabricate.web.jobs.dropped_file import suited_setting

WITH_EXIF = ["JPEG", "MPO", "PNG", "WEBP", "AVIF", "TIFF"]
FORMATS = [*WITH_EXIF, "GIF", "BMP"]
SIZE = (96, 64)
PLACE = b"Hidden Cove"
XMP = b'<x:xmpmeta><rdf:Description exif:GPSLatitude="51,30N" photoshop:City="' + PLACE + b'"/></x:xmpmeta>'
ORIENTATION, GPS, GPS_DATUM, XMP_TAG = 274, 0x8825, 18, 700
SMALL = {"tiles": 3, "products": "paper,viewer", "formats": "pdf,html"}


def open_photo(*arguments):
    image, _ = image_file.open_photo(*arguments)
    return image


def quarters():
    image = Image.new("RGB", (2, 2))
    image.putdata([(200, 30, 30), (30, 200, 30), (30, 30, 200), (220, 220, 40)])
    return image.resize(SIZE, Image.Resampling.NEAREST)


def saved(form, image=None, **options):
    file = io.BytesIO()
    if form == "MPO":
        options |= {"save_all": True, "append_images": [Image.new("RGB", SIZE)]}
    (image or quarters()).save(file, form, **options)
    return file.getvalue()


def located(form, orientation=6, **options):
    """A photo with its place in every part of the file that can hold one, and in a preview after its end."""
    exif = Image.Exif()
    exif[ORIENTATION] = orientation
    exif[GPS] = {GPS_DATUM: PLACE.decode(), 1: "N", 2: (51.0, 30.0, 7.0)}
    exif[XMP_TAG] = XMP
    texts = PngImagePlugin.PngInfo()
    texts.add_itxt("XML:com.adobe.xmp", XMP.decode())
    tags = exif.tobytes()
    preview = saved("JPEG", exif=tags)
    return saved(form, exif=tags, xmp=XMP, comment=PLACE, pnginfo=texts, **options) + preview


def assert_shows(image, wanted):
    assert image.size == wanted.size
    assert np.abs(np.asarray(image, int) - np.asarray(wanted.convert("RGB"))).mean() < 6


@pytest.fixture
def file(tmp_path):
    def write(data):
        (tmp_path / "photo.dat").write_bytes(data)
        return tmp_path / "photo.dat"

    return write


@pytest.fixture
def as_large(monkeypatch):
    """Every picture takes the route of a large photo."""
    monkeypatch.setattr(image_file, "LARGE_PIXELS", 0)


@pytest.mark.parametrize("form", FORMATS)
def test_a_picture_is_known_by_its_contents(file, form):
    path = file(saved(form))
    assert_shows(open_photo(path, SIZE, []), quarters())
    assert suited_setting("download", path, None) == "paper.picture"


@pytest.mark.parametrize("form", ["GIF", "PNG", "WEBP", "AVIF", "TIFF"])
def test_of_several_frames_the_first_is_shown(file, form):
    path = file(saved(form, save_all=True, append_images=[Image.new("RGB", SIZE)]))
    assert_shows(open_photo(path, SIZE, []), quarters())


@pytest.mark.parametrize(
    ("form", "mode", "options"),
    [
        ("JPEG", "RGB", {"progressive": True}),
        ("JPEG", "CMYK", {"restart_marker_blocks": 2}),
        ("TIFF", "RGB", {"compression": "tiff_lzw", "strip_size": 999}),
        ("TIFF", "RGB", {"compression": "jpeg"}),
        ("TIFF", "RGBA", {"big_tiff": True}),
        ("TIFF", "P", {}),
        ("TIFF", "1", {"compression": "group4"}),
        ("WEBP", "RGBA", {"lossless": True}),
        ("BMP", "P", {}),
        ("PNG", "LA", {}),
    ],
)
def test_each_way_of_storing_pixels_is_read(file, form, mode, options):
    image = quarters().convert(mode)
    assert_shows(open_photo(file(saved(form, image, **options)), SIZE, []), image)


@pytest.mark.parametrize("form", ["GIF", "PNG", "WEBP", "AVIF", "TIFF"])
def test_transparency_is_white(file, form):
    clear = saved(form, Image.new("RGBA", SIZE, (0, 0, 0, 0)))
    assert_shows(open_photo(file(clear), SIZE, []), Image.new("RGB", SIZE, "white"))


@pytest.mark.parametrize("form", WITH_EXIF)
def test_every_orientation_is_honoured(file, form):
    for orientation in range(1, 9):
        wanted = quarters()
        wanted.getexif()[ORIENTATION] = orientation
        wanted = ImageOps.exif_transpose(wanted)
        assert_shows(open_photo(file(located(form, orientation)), wanted.size, []), wanted)


@pytest.mark.parametrize("form", FORMATS)
def test_the_copy_has_the_same_pixels_and_no_place(file, form):
    photo = located(form)
    _, copy = read_stripped(file(photo))
    before, after = Image.open(io.BytesIO(photo)), Image.open(io.BytesIO(copy))
    assert PLACE in photo and PLACE not in copy and GPS not in after.getexif()
    assert ImageOps.exif_transpose(after).tobytes() == ImageOps.exif_transpose(before).tobytes()
    assert read_stripped(file(copy))[1] == copy


def test_a_folder_has_no_place_and_rebuilds_to_the_same_bytes(file, tmp_path):
    photo = located("JPEG")
    path = file(photo)
    built = fabricate.build(out=tmp_path / "out", settings={**SMALL, "picture": path})
    files = {each.relative_to(built.folder).as_posix(): each.read_bytes() for each in built.files}
    assert not any(PLACE in data for data in files.values())
    assert fabricate.render(built.folder / "project.toml").files == files
    assert path.read_bytes() == photo
    assert not any("blank" in note for note in built.report["warnings"])


def test_odd_exif_is_passed_over_but_for_its_orientation(file):
    entries = struct.pack("<HHII", GPS, 4, 1, 9999) + struct.pack("<HHII", 282, 99, 2**31, 5)
    entries += struct.pack("<HHII", ORIENTATION, 4, 1, 3)
    cut_short = b"Exif\0\0II*\0\x08\0\0\0" + struct.pack("<H", 40) + entries
    for form in ("JPEG", "PNG", "WEBP"):
        assert_shows(open_photo(file(saved(form, exif=cut_short)), SIZE, []), quarters().rotate(180))
        assert_shows(open_photo(file(saved(form, exif=b"Exif\0\0II*\0\xff\xff")), SIZE, []), quarters())


def test_long_and_damaged_texts_in_a_png_are_passed_over(file):
    texts = PngImagePlugin.PngInfo()
    texts.add_itxt("XML:com.adobe.xmp", '<x tiff:Orientation="3"/>' + " " * 5_000_000, zip=True)
    texts.add(b"zTXt", b"Raw profile type exif\0\0" + zlib.compress(b"not hexadecimal"))
    texts.add_text("Title", "sound")
    data = saved("PNG", pnginfo=texts, icc_profile=bytes(3_000_000)).replace(b"sound", b"wrong")
    notes = []
    assert_shows(open_photo(file(data), SIZE, notes), quarters().rotate(180))
    assert "colour profile" in notes[0]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "a HEIC photo.*Export it as a JPEG"),
        (b"\xff\x0a\0\0", "JPEG XL.*export it as a JPEG"),
        (saved("TIFF", tiffinfo={50706: b"\1\4\0\0"}), "raw photo"),
        (saved("PDF"), "a PDF"),
        (saved("ICO"), "an icon"),
        (b'<?xml version="1.0"?>\n<svg/>', "an SVG"),
        (b"", "JPEG, PNG, WebP, AVIF, GIF, TIFF, BMP"),
    ],
    ids=["heic", "jxl", "dng", "pdf", "ico", "svg", "empty"],
)
def test_other_formats_are_refused_by_name(file, data, said):
    with pytest.raises(FabricateError, match=said):
        open_photo(file(data), SIZE, [])


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("large_pixels", [0, image_file.LARGE_PIXELS])
def test_a_damaged_file_is_read_or_refused(file, monkeypatch, form, large_pixels):
    monkeypatch.setattr(image_file, "LARGE_PIXELS", large_pixels)
    whole = saved(form)
    with pytest.raises(FabricateError, match="not a whole"):
        open_photo(file(whole[: len(whole) // 5]), SIZE, [])
    chance = random.Random(1)
    for _ in range(60):
        data = bytearray(whole)
        data[chance.randrange(min(len(data), 400))] = chance.randrange(256)
        try:
            assert open_photo(file(data), (48, 32), []).mode == "RGB"
        except FabricateError as refusal:
            assert "photo.dat" in str(refusal)


def test_too_many_pixels_are_refused_before_they_are_decoded(file):
    data = bytearray(saved("BMP"))
    struct.pack_into("<ii", data, 18, 11_000, 11_000)  # its width and height
    with pytest.raises(FabricateError, match="over 120,000,000 pixels"):
        open_photo(file(data), SIZE, [])


def test_sixteen_bit_grey_keeps_its_shade(file):
    deep = Image.new("I;16", SIZE, 128 * 257)
    assert_shows(open_photo(file(saved("PNG", deep)), SIZE, []), Image.new("L", SIZE, 128))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_zoom_and_a_move_are_those_of_the_upright_picture(file, orientation):
    noise = Image.fromarray(np.random.default_rng(2).integers(0, 256, (80, 80, 3), np.uint8))
    path = file(located("PNG", orientation, image=noise))
    noise.getexif()[ORIENTATION] = orientation
    upright = ImageOps.exif_transpose(noise)
    assert_shows(open_photo(path, (40, 20), [], Framing(2, 0.25, 0.75)), upright.crop((10, 45, 50, 65)))
    assert_shows(image_file.whole_photo(path, 80)[0], upright)


@pytest.mark.parametrize("form", ["JPEG", "AVIF"])
def test_a_photo_is_decoded_as_finely_as_its_zoom_needs(file, as_large, form):
    path = file(saved(form, quarters().resize((960, 640))))
    for zoom, decoded in ((1, (240, 160)), (2, (480, 320)), (0.5, (120, 80))):
        image, placement = image_file.open_photo(path, (240, 160), [], Framing(zoom))
        assert placement.size == decoded and image.size == min(decoded, (240, 160))


def test_bands_join_into_the_shrunken_middle(file, monkeypatch):
    monkeypatch.setattr(image_file, "BAND_PIXELS", 3000)
    noise = Image.fromarray(np.random.default_rng(1).integers(0, 256, (300, 500, 3), np.uint8))
    wanted = noise.crop((100, 0, 400, 300)).resize((128, 128), Image.Resampling.LANCZOS)
    image = open_photo(file(saved("PNG", noise)), (128, 128), [])
    assert np.abs(np.asarray(image, int) - np.asarray(wanted)).max() <= 1


@pytest.mark.parametrize("form", ["WEBP", "AVIF"])
@pytest.mark.parametrize(("frames", "orientation"), [(1, 6), (2, 1)])
def test_a_large_photo_keeps_its_orientation_and_transparency(file, as_large, form, frames, orientation):
    photo = quarters().resize((480, 320)).convert("RGBA")
    photo.paste((0, 0, 0, 0), (0, 0, 160, 160))
    more = [Image.new("RGBA", photo.size)] * (frames - 1)
    path = file(located(form, orientation, image=photo, save_all=True, append_images=more))
    wanted = Image.alpha_composite(Image.new("RGBA", photo.size, "white"), photo)
    wanted = wanted.crop((80, 0, 400, 320)).resize((160, 160)).rotate(-90 if orientation == 6 else 0)
    assert_shows(open_photo(path, wanted.size, []), wanted)


@pytest.mark.parametrize("form", ["JPEG", "PNG", "WEBP", "AVIF", "TIFF"])
def test_a_colour_profile_is_followed(file, as_large, form):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"----").replace(b"bXYZ", b"rXYZ").replace(b"----", b"bXYZ")
    red, green, blue = quarters().split()
    wanted = Image.merge("RGB", (blue, green, red)).resize((72, 48))
    assert_shows(open_photo(file(saved(form, icc_profile=swapped, quality=95)), wanted.size, []), wanted)


def test_a_large_avif_is_decoded_at_the_size_of_the_print(file, as_large):
    photo, _ = image_file._decoded(file(saved("AVIF")), (32, 32))
    assert photo.size == (48, 32)


def test_a_large_webp_is_not_decoded_as_an_animation(file, as_large, monkeypatch):
    monkeypatch.delattr(WebPImagePlugin.WebPImageFile, "_get_next")
    assert_shows(open_photo(file(saved("WEBP")), SIZE, []), quarters())


@pytest.mark.parametrize(("mode", "big_tiff"), [("L", False), ("L", True), ("I;16B", False)])
def test_a_tiff_is_turned_only_once_it_is_shrunk(file, mode, big_tiff):
    data = saved("TIFF", Image.new(mode, SIZE), tiffinfo={ORIENTATION: 6}, big_tiff=big_tiff)
    photo, orientation = image_file._decoded(file(data), SIZE)
    assert (photo.size, orientation) == (SIZE, 6)


def test_a_white_logo_gets_a_note(file):
    logo = Image.new("RGBA", SIZE, (0, 0, 0, 0))
    logo.paste("white", (20, 20, 60, 40))
    report = fabricate.render(settings={**SMALL, "picture": file(saved("PNG", logo))}).report
    assert sum("will look blank" in note for note in report["warnings"]) == 1
