"""Makes a site of pages that are written as plain Markdown, and link to files all over the repository.

The site has the repository's layout, so relative links hold in both. A linked source file gets a page that shows it,
and a linked folder one that lists it. A link to nothing is left as it is, for mkdocs to report.
"""

import posixpath
import re
from collections import Counter
from pathlib import Path

from mkdocs.structure.files import File, Files, InclusionLevel

ROOT = Path(__file__).resolve().parents[1]
LINK = re.compile(r"(?<=\]\()[^)#:\s]+(?=[)#])")
DOCSTRINGS = re.compile(r"^<!-- docstrings: (.*?) -->$", re.MULTILINE | re.DOTALL)
AS_THEY_ARE = (".md", ".css", ".svg", ".png", ".pdf", ".ipynb")
LEXERS = {".lp": "prolog", ".asp": "prolog", ".py": "python", ".json": "json", ".toml": "toml", ".cff": "yaml"}

_headings = Counter()


def on_config(config):
    config.mdx_configs["toc"]["slugify"] = _github_anchor


def on_files(files, config):
    """The theme's files, the pages, and all that their links reach."""
    site = Files([file for file in files if file.src_dir != config.docs_dir])
    waiting = [ROOT / "README.md", ROOT / "docs/site.css", *sorted(ROOT.glob("docs/**/*.md"))]
    seen = set()
    for path in waiting:
        if path in seen:
            continue
        seen.add(path)
        name = path.relative_to(ROOT).as_posix()
        if path.is_file():
            inclusion = InclusionLevel.INCLUDED if name.startswith("docs/") else InclusionLevel.NOT_IN_NAV
            site.append(File(name, str(ROOT), config.site_dir, use_directory_urls=False, inclusion=inclusion))
        if path.suffix == ".md":
            waiting += filter(None, (_target(name, link) for link in LINK.findall(path.read_text("utf-8"))))
        elif path.suffix not in AS_THEY_ARE:
            entries = sorted(path.glob("[!._]*")) if path.is_dir() else []
            waiting += entries
            body = _listing(entries) if path.is_dir() else _source(path)
            text = f"---\nsearch: {{exclude: true}}\n---\n# `{name}`\n\n{body}"
            site.append(File.generated(config, _page_for(path), content=text, inclusion=InclusionLevel.NOT_IN_NAV))
    return site


def on_page_markdown(markdown, page, config, files):
    """Point links at the pages made above, and replace each `docstrings` comment by the entries that it names."""
    _headings.clear()
    if page.file.generated_by:
        return markdown
    name = page.file.src_uri

    def redirected(link):
        target = _target(name, link[0])
        return posixpath.relpath(_page_for(target), posixpath.dirname(name) or ".") if target else link[0]

    markdown = LINK.sub(redirected, markdown)
    return DOCSTRINGS.sub(lambda names: "\n\n".join(f"::: mmsasp.{each}" for each in names[1].split()), markdown)


def _target(page, link):
    path = ((ROOT / page).parent / link).resolve()
    return path if path.exists() and ROOT in path.parents else None


def _page_for(path):
    name = path.relative_to(ROOT).as_posix()
    if path.is_dir():
        return f"{name}/files.md"
    return name if path.suffix in AS_THEY_ARE else f"{name}.md"


def _listing(entries):
    links = (posixpath.relpath(ROOT / _page_for(entry), entry.parent) for entry in entries)
    return "\n".join(f"- [`{entry.name}`]({link})" for entry, link in zip(entries, links))


def _source(path):
    code = f"``````{LEXERS.get(path.suffix, 'text')}\n{path.read_text('utf-8').rstrip()}\n``````"
    return f'<a href="{path.name}" download>Download</a>\n\n{code}'


def _github_anchor(heading, separator):
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", separator)
    earlier = _headings[anchor]
    _headings[anchor] += 1
    return f"{anchor}-{earlier}" if earlier else anchor
