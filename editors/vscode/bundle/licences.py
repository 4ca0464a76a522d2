"""Gathers the licence texts of all packages in a built `dist` folder, and fails if one has none."""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from importlib.metadata import distributions
from pathlib import Path

LICENCE = re.compile(r"(?i)licen[cs]e|copying")
NOTICE = re.compile(r"(?i)notice|authors")
HEADING = "This extension bundles the following packages, each under its own terms.\n"
RULER = "=" * 80

# A title, and the files that may be its licence.
Package = tuple[str, Iterable[Path]]


def npm_packages(dist: Path) -> Iterator[Package]:
    """By esbuild's own record of what it read, whose paths start beside `dist`."""
    for bundle in ("extension", "webview"):
        for source in json.loads((dist / f"{bundle}.meta.json").read_bytes())["inputs"]:
            if match := re.match(r".*node_modules/(?:@[^/]+/)?[^/]+", source):
                folder = dist.parent / match[0]
                about = json.loads((folder / "package.json").read_bytes())
                yield f"{about['name']} {about['version']} (npm)", folder.iterdir()


def python_packages(dist: Path) -> Iterator[Package]:
    for package in distributions(path=[str(dist / "server")]):
        files = [Path(file.locate()) for file in package.files or () if file.parts[0].endswith(".dist-info")]
        yield f"{package.name} {package.version} (Python)", files


def section(title: str, files: Iterable[Path]) -> str:
    texts = {
        file: file.read_text(encoding="utf-8-sig").strip()
        for file in sorted(files)
        if file.is_file() and (LICENCE.search(file.name) or NOTICE.search(file.name))
    }
    if not any(text and LICENCE.search(file.name) for file, text in texts.items()):
        sys.exit(f"{title} has no licence text, so it cannot be bundled")
    body = "".join(f"\n--- {file.name} ---\n\n{text}\n" for file, text in texts.items())
    return f"\n{RULER}\n{title}\n{RULER}\n{body}"


def gather(dist: Path) -> None:
    packages = dict([*npm_packages(dist), *python_packages(dist)])
    sections = [section(title, packages[title]) for title in sorted(packages)]
    (dist / "THIRD-PARTY-LICENCES.txt").write_text(HEADING + "".join(sections), encoding="utf-8")


if __name__ == "__main__":
    gather(Path(sys.argv[1]))
