"""Checks a page's links and runs its examples: check_page.py PAGE FOLDER_OF_MINGLE

A block marked `text output` or `text sample` must be part of what the last example printed, and one
marked `LANGUAGE from=PATH` part of that file of the repository.
"""

import re
import sys
import tempfile
from pathlib import Path

from examples import BLOCK, ROOT, Scratch, keep_true, marked, with_blocks
from output import as_printed


def prose_of(page: Path) -> str:
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors_of(page: Path) -> set[str]:
    """As GitHub names the headings."""
    headings = re.findall(r"^#+ (.*)$", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page: Path, link: str) -> bool:
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors_of(target))


def broken_links(page: Path) -> list[str]:
    prose = re.sub(r"`[^`\n]*`", "", prose_of(page))
    links = re.findall(r'(?:\]\(|<img src=")([^)"\s]+)', prose)
    return [link for link in links if "://" not in link and not leads_somewhere(page, link)]


def checked(scratch: Scratch, marks: str, text: str) -> str:
    marks = " ".join(marks.split())
    scratch.take(marks, text)
    if (source := marked("from", marks)) and text not in (ROOT / source).read_text("utf-8"):
        sys.exit(f"this is not in {source}:\n{text}")
    if marks not in ("text output", "text sample"):
        return text
    true_text = as_printed(text, scratch.printed, is_sample=marks == "text sample")
    if true_text is None:
        sys.exit(f"the page shows:\n{text}\nbut the example printed:\n{scratch.printed}")
    return true_text


def main() -> None:
    page, programs = Path(sys.argv[1]), Path(sys.argv[2]).resolve()
    if broken := broken_links(page):
        sys.exit(f"{page}: these links lead nowhere: {', '.join(broken)}")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Scratch(Path(folder), programs)
        text = page.read_text(encoding="utf-8")
        keep_true(page, with_blocks(text, lambda marks, block: checked(scratch, marks, block)))


if __name__ == "__main__":
    main()
