"""One build, from the settings to a stream of named bytes. It reads its inputs, and writes nothing."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from fabricate.drawing.picture_formats.table import read_stripped
from fabricate.errors import FabricateError, about
from fabricate.formats.contents import Files
from fabricate.formats.obj import obj_bytes
from fabricate.messages import Advice, Key, Message, cure_of, joined, with_cure
from fabricate.products.protocol import Made, SummaryLine
from fabricate.products.table import PRODUCTS, Row
from fabricate.progress import Progress
from fabricate.project import loading
from fabricate.project.cures import follow_cures
from fabricate.project.effects import notes_on_effects
from fabricate.project.settings import MOST_TILES, Settings, TilingSettings
from fabricate.project.user_files import read_bytes
from fabricate.surface.source import surface_for
from fabricate.tiling.files.writers import json_bytes, svg_bytes
from fabricate.tiling.model import Tiling
from fabricate.tiling.source import rearranged, tiling_for
from fabricate.tiling.survey import notes_on_holes

from .advice import (
    after_fallbacks,
    fallbacks_in,
    notes_on_giving_way,
    values_to_keep,
    with_values_kept,
    with_whole_cure,
)
from .report import surface_report

PROJECT_FILE = "project.toml"
LARGEST_INPUT_MB = 200
SLOW_TO_SET_UP = {"exhibit"}  # its set-up designs the whole structure
MOST_TILES_CHECKED = 2000  # above this, every product's set-up keeps the user waiting

# Never changed for the user, whoever set them: what is to be made, and the workshop that makes it.
FIXED_KEYS = {"products", "formats", "surface.edge", "surface.width", "print.bed", "exhibit.sheet", "paper.page"}
FIXED_KEYS |= {key for key in loading.FIELDS if key.startswith("tiling.")}

FreeName = Callable[[str, bytes], str]  # from the usual name of an input's copy, and its bytes, to the name it gets


class Job:
    """Setting up a job refuses whatever can be refused quickly. The slow work is done as `files` are taken."""

    def __init__(
        self, source: str | Path, overrides: Mapping[str, object] | None, tiling: Tiling | None, progress: Progress
    ) -> None:
        self.progress = progress
        self.warnings: list[str] = []
        self.summary: list[SummaryLine] = []  # whole once the last file has been taken
        self.report: dict[str, Any] = {}  # likewise
        self.made: list[Made] = []  # likewise
        self._source = source
        self._overrides = overrides
        self._tiling_given = tiling
        self._given_inputs: dict[str, bytes] = {}  # by setting: inputs that came as objects, not as files
        self._given_way: dict[str, object] = {}  # the values that took the place of a template's
        self._fallbacks: list[FabricateError] = []  # those that were taken

        on_reading: list[str] = []
        try:
            self.settings = loading.load(source, overrides, self.warnings)
            on_reading += self.warnings
            self._prepare(source, overrides, tiling)
        except FabricateError as first:
            refusal = self._with_tried_cure(first, on_reading)
            # A refusal often follows from how a value was read, and no notes are shown after one.
            refusal.args = (joined(" ", [refusal.message, *on_reading]),)
            raise refusal from None

    def _with_tried_cure(self, refusal: FabricateError, on_reading: list[str]) -> FabricateError:
        # Whoever gave an eye 1.5 mm away meant metres, and not the nearest distance that will do.
        meant = next((cure_of(note) for note in on_reading if refusal.setting in cure_of(note)), None)
        if not (meant or refusal.cure) or not loading.can_be_read_again(self._source):
            return refusal
        if meant and self._is_accepted(meant):
            refusal.cure = meant
        # A slow product has tried its own cure, but not on template values that have since given way.
        return with_whole_cure(refusal, lambda cure: self._retry(cure, with_slow=bool(self._given_way)))

    def _is_accepted(self, cure: Mapping[str, object]) -> bool:
        """Whether these values are not refused in their turn. Another setting still may be."""
        sections = {key.partition(".")[0] for key in cure}
        try:
            self._retry(cure, with_slow=not sections.isdisjoint(SLOW_TO_SET_UP))
        except FabricateError as again:
            return again.setting not in cure
        return True

    def _retry(self, cure: Mapping[str, object], with_slow: bool) -> None:
        """Set up the user's command with a cure added, with or without the products that are slow to set up."""
        kind = _Retry if with_slow else _QuickRetry
        with suppress(_TooSlowToTry):
            retried = kind(self._source, {**(self._overrides or {}), **cure}, self._tiling_given, self.progress)
            # A user who must change the size anyway should be given one that keeps the template's lesson.
            for fallback in retried._fallbacks:
                way_back = cure_of(fallback.message)
                if FIXED_KEYS & cure.keys() & way_back.keys():
                    raise FabricateError(fallback.message, cure=way_back)

    def _prepare(self, source: str | Path, overrides: Mapping[str, object] | None, tiling: Tiling | None) -> None:
        rows = self._wanted_products()
        if tiling is None:
            self.tiling = self._made_tiling(rows)
        else:
            self.tiling = self._given_tiling(tiling, overrides or {})
        _check_size(len(self.tiling), rows, self.settings)
        self._set_up(rows, loading.left_to_template(source, overrides))
        self.surface_report = surface_report(self.surface, self.settings.surface)
        chosen = loading.chosen_by_user(source, overrides)
        idle = {key: reason for row in rows for key, reason in row.idle_settings(self.settings).items()}
        made = [row.name for row in rows]
        self.warnings += notes_on_effects(chosen, self.settings, made, idle, loading.usual_settings(source))

    def files(self, free_name: FreeName = lambda name, data: name) -> Files:
        """Every file of the build, one at a time. report.json comes last."""
        yield from self._project_files(free_name)
        yield "tiling.json", json_bytes(self.tiling)
        yield "tiling.svg", svg_bytes(self.tiling, self.surface.edge, self.surface.colours)
        yield "surface.obj", obj_bytes(self.surface.points, self.surface.faces)

        self.report.update(self.surface_report)
        for name, product in self.products.items():
            made = product.make(self.progress, self.made)
            yield from made.files
            self.made.append(made)
            self.report[name] = made.report
            warnings = [after_fallbacks(warning, self._fallbacks) for warning in made.warnings]
            self.warnings += with_values_kept(warnings, self._given_way)
            self.summary += made.summary

        self.progress("Finishing", 1)  # the last chance to cancel
        self.report["warnings"] = [str(warning) for warning in self.warnings]  # plain, for callers' own writers
        self.report["cures"] = [cure_of(warning) for warning in self.warnings]
        text = json.dumps(self.report, indent=2, ensure_ascii=False)
        yield "report.json", f"{text}\n".encode()

    def _set_up(self, rows: list[Row], template_keys: set[str]) -> None:
        """Lift the tiling and set up the products.

        A template's choices suit its own size. Where one is refused because the user asked for another size,
        the refusal's cure or its fallback is taken, with a note.
        """
        if self.settings.surface.projection == "1,2":
            note = Message(
                "The (1,2)-projection gives no exact picture: from the viewpoint the tiles look stretched. "
                "For an exact one, {exact}.",
                exact=Advice("surface.projection", "mu", "give"),
            )
            self.warnings.append(with_cure(note, {"surface.projection": "mu"}))

        def is_the_templates(refusal: FabricateError) -> bool:
            return refusal.cure.keys() <= template_keys - FIXED_KEYS

        def attempt(settings: Settings) -> None:
            self.settings = settings
            self.surface = surface_for(self.tiling, self.settings)
            try:
                self.products = {row.name: row.set_up(self.surface, settings, self.progress) for row in rows}
            except FabricateError as refusal:
                if refusal.fallback and is_the_templates(refusal.fallback):
                    raise refusal.fallback from None
                raise

        asked = self.settings
        try:
            attempt(asked)
        except FabricateError as refusal:
            trial = follow_cures(refusal, asked, attempt, is_the_templates)
            self._given_way = values_to_keep(trial)
            self._fallbacks = fallbacks_in(trial)
            if trial.standing:
                raise trial.standing from None
            self.warnings += notes_on_giving_way(trial, asked)

    def _wanted_products(self) -> list[Row]:
        chosen = [row for row in PRODUCTS if row.name in self.settings.products]
        rows = [row for row in chosen if not row.formats.isdisjoint(self.settings.formats)]
        if not rows:
            rows = [row for row in chosen if not row.guide_formats.isdisjoint(self.settings.formats)]
        if not rows:
            self.warnings.append(_note_on_formats(chosen, self.settings))
        return rows

    def _made_tiling(self, rows: list[Row]) -> Tiling:
        wanted = self.settings.tiling
        if not wanted.file:
            _check_size(wanted.tiles, rows, self.settings)  # before the time is spent on making them
        return self._tiling_for(wanted)

    def _tiling_for(self, wanted: TilingSettings) -> Tiling:
        return tiling_for(wanted, self.warnings, self.progress)

    def _given_tiling(self, tiling: Tiling, overrides: Mapping[str, object]) -> Tiling:
        """The caller's tiling stands in for a tiling file, so that project.toml can build the same again."""
        if not isinstance(tiling, Tiling):
            raise FabricateError(
                Message(
                    "tiling is a {kind}, not a Tiling. "
                    "Give one from generate, make_tiling or read_tiling, or name a file in the setting {tiling.file}.",
                    kind=type(tiling).__name__,
                )
            )
        changes = loading.by_full_key(overrides)
        for rival in ("tiling.tiles", "tiling.file"):
            if changes.get(rival) is not None:
                raise FabricateError(
                    Message("Both a tiling and the setting {rival} are given. Keep one of them.", rival=Key(rival)),
                    setting=rival,
                )

        from .tilings import make_tiling  # checking needs shapely, which a generated tiling does without

        checked = make_tiling(tiling.vertices, tiling.tiles, largest=self.settings.tiling.largest)
        self.warnings += notes_on_holes(checked)
        self._given_inputs["tiling.file"] = json_bytes(checked)
        as_file = self.settings.tiling.model_copy(update={"file": Path("tiling.json")})
        self.settings = self.settings.model_copy(update={"tiling": as_file})
        return rearranged(checked, as_file, self.progress)

    def _project_files(self, free_name: FreeName) -> Files:
        """The resolved settings, with a copy of each file that they name, so that the folder rebuilds alone."""
        copies = {}
        for key, path in _input_files(self.settings).items():
            with about(key):
                data = self._given_inputs.get(key) or _copy_of(key, path)
            copies[key] = free_name(f"inputs/{key.replace('.', '-')}{path.suffix.lower()}", data)
            yield copies[key], data
        yield PROJECT_FILE, loading.to_toml(self.settings, copies).encode()


def _copy_of(key: str, path: Path) -> bytes:
    if key == "paper.picture":  # its metadata may say where it was taken, and folders are handed on
        _, data = read_stripped(path)
        return data
    return read_bytes(path, LARGEST_INPUT_MB)


class _TooSlowToTry(Exception):
    """A refusal should come quickly, so the cure for a large model is taken on trust."""


class _Retry(Job):
    """The user's command with a cure added. It is only set up, to see whether it is refused."""

    def _with_tried_cure(self, refusal: FabricateError, on_reading: list[str]) -> FabricateError:
        return refusal

    def _tiling_for(self, wanted: TilingSettings) -> Tiling:
        if not wanted.file and wanted.tiles > MOST_TILES_CHECKED:
            raise _TooSlowToTry
        return super()._tiling_for(wanted)


class _QuickRetry(_Retry):
    def _set_up(self, rows: list[Row], template_keys: set[str]) -> None:
        super()._set_up(quick_to_set_up(rows, len(self.tiling)), template_keys)


def quick_to_set_up(rows: list[Row], tiles: int) -> list[Row]:
    return [row for row in rows if tiles <= MOST_TILES_CHECKED and row.name not in SLOW_TO_SET_UP]


def _note_on_formats(rows: list[Row], settings: Settings) -> str:
    formats = sorted({*settings.formats, *(name for row in rows for name in row.formats)})
    note = Message(
        "None of these formats is one that {products} writes. {more}.",
        products=" or ".join(settings.products),
        more=Advice("formats", formats, "Give"),
    )
    return with_cure(note, {"formats": formats})


def _input_files(settings: Settings) -> dict[str, Path]:
    paths = {key: loading.value_of(settings, key) for key in loading.FILE_KEYS}
    return {key: path for key, path in paths.items() if path}


def _check_size(tiles: int, rows: list[Row], settings: Settings) -> None:
    too_small = [row for row in rows if tiles > row.most_tiles]
    if not too_small:
        return
    strictest = min(too_small, key=lambda row: row.most_tiles)
    left_out = [row.name for row in too_small]
    others = [name for name in settings.products if name not in left_out]
    leave_out = Message("leave {names} out with {only}", names=" and ".join(left_out), only=Key("products", "--only"))
    cause = f"{tiles:,} tiles are over the limit of {strictest.most_tiles:,} for {strictest.name}."

    if not settings.tiling.file:
        most = min(strictest.most_tiles, MOST_TILES[settings.tiling.method])
        ways = joined(", or ", [f"Give at most {most:,} tiles", *([leave_out] if others else [])])
        raise FabricateError(Message("{cause} {ways}.", cause=cause, ways=ways), cure={"tiling.tiles": most})
    if others:
        message = Message("{cause} Give fewer tiles, or {leave_out}.", cause=cause, leave_out=leave_out)
        raise FabricateError(message, cure={"products": others}, setting="tiling.tiles")
    raise FabricateError(f"{cause} No setting will do: give a tiling of fewer tiles.", setting="tiling.tiles")
