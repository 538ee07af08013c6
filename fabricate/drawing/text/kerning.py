"""How much a font moves two neighbouring glyphs together or apart: OpenType's pair adjustment, read with fontTools."""

from typing import Any

from fontTools.unicodedata import ot_tags_from_script

# The kinds of lookup in a GPOS table that we read. An extension only wraps a lookup of another kind.
PAIR_ADJUSTMENT = 2
EXTENSION = 9
BY_GLYPH = 1  # the format of a pair adjustment that lists pairs; the other lists classes of glyphs


class Kerning:
    def __init__(self, tables: Any) -> None:
        self._tables = tables
        self._lookups: dict[str, list[list[Any]]] = {}  # by script
        self._pairs: dict[tuple[str, str, str], int] = {}

    def between(self, first: str, second: str, script: str) -> int:
        """The room to add between the glyphs of these names, in reading order. It is in the font's own units."""
        if (first, second, script) not in self._pairs:
            self._pairs[first, second, script] = self._look_up(first, second, script)
        return self._pairs[first, second, script]

    def _look_up(self, first: str, second: str, script: str) -> int:
        if script not in self._lookups:
            self._lookups[script] = _lookups(self._tables["GPOS"].table, script) if "GPOS" in self._tables else []
        if self._lookups[script]:
            return sum(_adjustment(lookup, first, second) for lookup in self._lookups[script])
        older_tables = self._tables["kern"].kernTables if "kern" in self._tables else []
        return sum(getattr(table, "kernTable", {}).get((first, second), 0) for table in older_tables)


def _lookups(positioning: Any, script: str) -> list[list[Any]]:
    """The lookups that kern a script, each as its pair adjustments."""
    records = positioning.ScriptList.ScriptRecord if positioning.ScriptList else []
    languages = {record.ScriptTag: record.Script.DefaultLangSys for record in records}
    tags = [*ot_tags_from_script(script), "DFLT", "latn"]
    language = next((languages[tag] for tag in tags if languages.get(tag)), None)
    if language is None:
        return []
    features = [positioning.FeatureList.FeatureRecord[index] for index in language.FeatureIndex]
    indices = {index for each in features if each.FeatureTag == "kern" for index in each.Feature.LookupListIndex}
    lookups = []
    for index in sorted(indices):
        lookup = positioning.LookupList.Lookup[index]
        parts = [part.ExtSubTable if lookup.LookupType == EXTENSION else part for part in lookup.SubTable]
        lookups.append([part for part in parts if part.LookupType == PAIR_ADJUSTMENT])
    return lookups


def _adjustment(lookup: list[Any], first: str, second: str) -> int:
    """Within one lookup, the first part that knows the pair decides."""
    for part in lookup:
        if first not in part.Coverage.glyphs:
            continue
        if part.Format == BY_GLYPH:
            pairs = part.PairSet[part.Coverage.glyphs.index(first)].PairValueRecord
            record = next((pair for pair in pairs if pair.SecondGlyph == second), None)
        else:
            row = part.Class1Record[part.ClassDef1.classDefs.get(first, 0)]
            record = row.Class2Record[part.ClassDef2.classDefs.get(second, 0)]
        if record is not None:
            return int(getattr(record.Value1, "XAdvance", 0))
    return 0
