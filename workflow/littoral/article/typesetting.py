"""Runs pandoc and Typst, with no network and no font or clock of the machine."""

import io
import json
import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import matplotlib
import pypandoc
import typst

from littoral.article.document import Document
from littoral.errors import InputError
from littoral.report.latex import portable
from littoral.report.manuscript import BIBLIOGRAPHY
from littoral.writing import atomic

_STYLE = Path(__file__).with_name("style")
# These make pandoc read the same Markdown as the report does. Raw HTML and TeX stay text.
_EXTENSIONS = (
    "all_symbols_escapable",
    "backtick_code_blocks",
    "citations",
    "fenced_divs",
    "footnotes",
    "header_attributes",
    "implicit_figures",
    "inline_notes",
    "intraword_underscores",
    "link_attributes",
    "pipe_tables",
    "smart",
    "space_in_atx_header",
    "startnum",
    "table_captions",
    "tex_math_dollars",
)
_MARKDOWN = "+".join(["markdown_strict-raw_html", *_EXTENSIONS])
_CONTENT_FILTER = "--lua-filter=style/content.lua"
_COMMON_OPTIONS = (
    "article.md",
    f"--from={_MARKDOWN}",
    "--standalone",
    "--metadata-file=metadata.json",
    "--bibliography=references.json",
    "--csl=style/author-year.csl",
    "--citeproc",
    _CONTENT_FILTER,
    "--lua-filter=style/tables.lua",
)
_ENVIRONMENT = {
    # A Word file holds its date. This is 1 January 1980, the earliest that a zip file can hold.
    "SOURCE_DATE_EPOCH": "315532800",
    # Latin, since in an English locale pandoc would change the capitals of a BibTeX file's titles.
    "LANG": "la",
}
_PDF_FIGURES = "--default-image-extension=pdf"
_OPTIONS = {
    "article.typ": [_PDF_FIGURES, "--template=style/article.typ", "--to=typst-citations"],
    "article.tex": [
        _PDF_FIGURES,
        "--include-in-header=style/header.tex",
        "--variable=geometry:a4paper,margin=24mm",
    ],
    "article.docx": ["--default-image-extension=png"],
}


def typeset(document: Document, files: dict[str, bytes], source: Path) -> dict[str, bytes]:
    """Return the PDF, Word and LaTeX files of a document.

    `files` are the pictures and the bibliography that it refers to. Errors name `source`.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A copy, since a Word file would name the style's place on this machine.
        shutil.copytree(_STYLE, folder / "style")
        for path, content in files.items():
            atomic.write(folder / path, content)
        atomic.write(folder / "article.md", document.markdown)
        atomic.write(folder / "metadata.json", json.dumps(document.metadata))
        conversion = [BIBLIOGRAPHY, "--from=biblatex", "--to=csljson", "--output=references.json"]
        _pandoc([*conversion, _CONTENT_FILTER], folder, source.with_name(BIBLIOGRAPHY))
        for output, options in _OPTIONS.items():
            _pandoc([*_COMMON_OPTIONS, *options, f"--output={output}"], folder, source)
        return {
            "article.pdf": _pdf(folder / "article.typ", source),
            "article.docx": _with_small_tables(folder / "article.docx"),
            "article.tex": portable((folder / "article.tex").read_text("utf-8")).encode(),
        }


def _pandoc(arguments: list[str], folder: Path, source: Path) -> None:
    """Run pandoc. A warning is an error too, since something would be left out or garbled."""
    command = [pypandoc.get_pandoc_path(), "--fail-if-warnings", "--data-dir=.", *arguments]
    done = subprocess.run(
        command, cwd=folder, env=os.environ | _ENVIRONMENT, capture_output=True, encoding="utf-8"
    )
    if done.returncode:
        said = done.stderr.replace("Failing because there were warnings.", "")
        cause = f"pandoc says: {' '.join(said.split())[:400].rstrip('.')}"
        raise InputError(cause, "Mend the formula, note or reference that it names", file=source)


def _with_small_tables(path: Path) -> bytes:
    """Give a Word file 8-point text in its tables. At pandoc's 12, wide tables break numbers."""
    content = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(content, "w") as new:
        for member in old.infolist():
            part = old.read(member)
            if member.filename == "word/styles.xml":
                # Table cells have the style "Compact". Word counts sizes in half points.
                style = rb'(?s)w:styleId="Compact".*?(?=</w:style>)'
                part = re.sub(style, rb'\g<0><w:rPr><w:sz w:val="16"/></w:rPr>', part, count=1)
            new.writestr(member, part)
    return content.getvalue()


def _pdf(path: Path, source: Path) -> bytes:
    # matplotlib's DejaVu has the signs and alphabets that Typst's own fonts lack.
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    try:
        pdf = typst.compile(
            str(path), font_paths=[str(fonts)], ignore_system_fonts=True, timestamp=0
        )
    except typst.TypstError as error:
        raise InputError(f"Typst says: {error}", "Mend what it names", file=source) from None
    assert isinstance(pdf, bytes)
    return pdf
