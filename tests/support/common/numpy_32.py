"""A stand-in for a 32-bit Python, where numpy's default integer and its index type both have 32 bits.

After `install()`, each call of numpy in a fabricate module that is then imported goes through `call`. That narrows
what a 32-bit numpy would give narrow, and refuses what it would refuse. Arithmetic on the results then wraps round
by itself. Use it in a process of its own.
"""

import ast
import builtins
import sys
from importlib.machinery import PathFinder, SourceFileLoader

import numpy as np

GIVE_INDICES = {
    *("argmax", "argmin", "argpartition", "argsort", "argwhere", "bincount", "digitize", "flatnonzero", "lexsort"),
    *("nonzero", "ravel_multi_index", "searchsorted", "unravel_index", "query", "query_nearest", "nearest"),
}
# The place and the keyword of an argument that must fit the index type. A method's array is its argument 0.
WANT_INDICES = {"bincount": (0, "x"), "repeat": (1, "repeats"), "take": (1, "indices"), "put": (1, "ind")}
WATCHED = {*dir(np), *dir(np.ndarray), *GIVE_INDICES}


def is_64(value):
    if isinstance(value, list | tuple):
        return any(map(is_64, value))
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype in (np.int64, np.uint64)
    return value is np.int64 or (isinstance(value, np.dtype) and value == np.int64)


def narrowed(value):
    if type(value) is tuple:
        return tuple(map(narrowed, value))
    return value.astype(np.int32) if isinstance(value, np.ndarray | np.generic) and value.dtype == np.int64 else value


def call(owner, name, /, *arguments, **keywords):
    function = getattr(owner, name)
    is_method = isinstance(owner, np.ndarray | np.generic)
    if not is_method and owner is not np and type(owner).__name__ != "STRtree":
        return function(*arguments, **keywords)

    given = [owner, *arguments] if is_method else list(arguments)
    if name in WANT_INDICES:
        place, keyword = WANT_INDICES[name]
        indices = given[place] if place < len(given) else keywords[keyword]
        if np.ndim(indices) and is_64(indices):
            raise TypeError(f"{name} cannot cast its {keyword} from int64 to int32")
    if name == "ravel_multi_index" and np.prod(given[1], dtype=float) >= 2**31:
        raise ValueError("invalid dims: array size defined by dims is larger than the maximum possible size")

    result = function(*arguments, **keywords)
    everything = [*given, *keywords.values()]
    if name == "unique" and isinstance(result, tuple):
        return result[0], *narrowed(result[1:])
    if name in GIVE_INDICES or (name == "where" and len(given) == 1) or any(each is int for each in everything):
        return narrowed(result)
    if name == "int64" or is_64(everything):
        return result
    if name in ("array", "asarray") and is_64(result) and not np.array_equal(result, narrowed(result)):
        return result  # Python's integers are given the room that they need
    return narrowed(result)


class _Rewriter(ast.NodeTransformer):
    def visit_Call(self, node):
        """a.name(b) becomes _call_32(a, "name", b)."""
        self.generic_visit(node)
        if isinstance(node.func, ast.Attribute) and node.func.attr in WATCHED:
            node.args = [node.func.value, ast.Constant(node.func.attr), *node.args]
            node.func = ast.Name("_call_32", ast.Load())
        return node

    def visit_Attribute(self, node):
        self.generic_visit(node)
        if node.attr in ("intp", "int_"):
            node.attr = "int32"
        return node


class _Loader(SourceFileLoader):
    def get_code(self, fullname):
        """Compiled afresh, so that no cache is read or written."""
        tree = _Rewriter().visit(ast.parse(self.get_data(self.path)))
        return compile(ast.fix_missing_locations(tree), self.path, "exec")


class _Finder(PathFinder):
    @classmethod
    def find_spec(cls, fullname, path=None, target=None):
        spec = super().find_spec(fullname, path, target) if fullname.startswith("fabricate.") else None
        if spec:
            spec.loader = _Loader(fullname, spec.origin)
        return spec


def install():
    assert "fabricate" not in sys.modules
    builtins._call_32 = call
    sys.meta_path.insert(0, _Finder)
