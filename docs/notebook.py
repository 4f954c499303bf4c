"""Makes the tutorial's notebook from tutorial.md. Run ``python docs/notebook.py`` after an edit."""

import doctest
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

PAGE = Path(__file__).with_name("tutorial.md")
NOTEBOOK = PAGE.parent.parent / "hypercert/example-files/tutorial.ipynb"

_BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def notebook_of(page: str) -> nbformat.NotebookNode:
    """The page's prose and code, without the outputs and pictures that running it will make."""
    cells = []
    parts = [*_BLOCK.split(page), "python", ""]
    for prose, language, block in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        prose = re.sub(r"!\[.*?\]\(.*?\)", "", prose)
        prose = re.sub(r"\[([^\]]*)\]\((\w+\.md)[^)]*\)", r"\1 (`docs/\2`)", prose).strip()
        cells += [new_markdown_cell(prose)] if prose else []
        cells += [new_code_cell(code.strip()) for code in _cells(language, block) if code]
    for number, cell in enumerate(cells):
        cell.id = str(number)  # Left alone, it would differ on every run.
    return new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})


def _cells(language: str, block: str) -> Iterator[str]:
    if language == "python":
        yield block
    elif language == "console":
        yield from (f"!{command}" for command in re.findall(r"^\$ (.*)", block, re.MULTILINE))
    else:  # A cell shows only its last value, so it ends wherever the page shows one.
        code = ""
        for example in doctest.DocTestParser().get_examples(block):
            code += example.source + "\n" * example.source.startswith("import ")
            if example.want:
                yield code
                code = ""
        yield code


if __name__ == "__main__":
    nbformat.write(notebook_of(PAGE.read_text("utf-8")), NOTEBOOK)
