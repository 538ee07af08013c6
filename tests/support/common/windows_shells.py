"""What a program on Windows gets as its arguments when a line is pasted into a shell, by Microsoft's rules.

Each function fails on a line in which its shell would expand, redirect or split anything.
"""

import re

POWERSHELL_QUOTES = '"“”„'


def split_as_c_runtime(line):
    """Backslashes are plain except before a quote, where each pair gives one, and an odd one makes the quote plain."""
    words, word, quoted = [], None, False
    for slashes, quote, other in re.findall(r'(\\*)(")|(.)', line, re.DOTALL):
        if quote:
            word = (word or "") + slashes[: len(slashes) // 2] + '"' * (len(slashes) % 2)
            quoted ^= len(slashes) % 2 == 0
        elif other in " \t" and not quoted:
            words += [] if word is None else [word]
            word = None
        else:
            word = (word or "") + other
    return words + ([] if word is None else [word])


def through_cmd(line):
    """cmd.exe expands % anywhere, acts on operators outside quotes, and hands the line on whole."""
    assert not re.search("[%\r\n\x1a]", line)
    for outside_quotes in line.split('"')[::2]:
        assert not re.search(r"[&|<>^]", outside_quotes)
    return split_as_c_runtime(line)


def through_powershell_7(line):
    """PowerShell reads the words itself, and from version 7.3 hands each on as it is."""
    assert not re.search("[\r\n]", line)
    words = []
    token = re.compile(rf"[{POWERSHELL_QUOTES}]([^{POWERSHELL_QUOTES}]*)[{POWERSHELL_QUOTES}](?: |\Z)|(\S+)(?: |\Z)")
    assert not token.sub("", line)
    for match in token.finditer(line):
        quoted, bare = match.groups()
        if bare is None:
            assert not re.search("[$`]", quoted)
        else:
            assert not re.search(rf"[$`,;&|(){{}}<>'‘’‚‛{POWERSHELL_QUOTES}]|^[@#~–—―]|^-[^-].*[.:]|^--%?$", bare)
        words.append(bare or quoted)
    return words


def joined_again(words):
    """As Windows PowerShell does: with quotes round the words that have a space, and nothing escaped."""
    return " ".join(f'"{word}"' if re.search(r"\s", word) else word for word in words)


def through_powershell_5(line):
    return split_as_c_runtime(joined_again(through_powershell_7(line)))


def through_powershell_and_a_batch_file(line):
    """Any PowerShell starts a batch file in the old way, and cmd.exe then reads the line too."""
    return through_cmd(joined_again(through_powershell_7(line)))


SHELLS = [through_cmd, through_powershell_5, through_powershell_7, through_powershell_and_a_batch_file]
