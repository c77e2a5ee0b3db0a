"""Does the work of `littoral digitise`: drafts a spec, digitises, and writes overlay and page."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from littoral.digitising.axes.frame import find_ticks
from littoral.digitising.digitise import digitise
from littoral.digitising.digitised import Digitised, RefusalError
from littoral.digitising.draft import Request, draft_spec
from littoral.digitising.page import editor_page
from littoral.digitising.spec import SPEC_SUFFIXES, read_content, source_files
from littoral.errors import InputError
from littoral.writing import atomic

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outputs:
    """The files to write beside the values."""

    overlay: Path | None = None
    page: Path | None = None
    overwrite: bool = False

    def check(self, sources: list[Path]) -> None:
        """Refuse a bad name before anything is written, so that nothing is left half done."""
        for path, cause, suffixes in (
            (self.overlay, "an overlay is a PNG image", (".png",)),
            (self.page, "the page is an HTML file", (".html", ".htm")),
        ):
            if path is None:
                continue
            if path.suffix.lower() not in suffixes:
                raise InputError(cause, f"End its name in {suffixes[0]}", file=path)
            if path.exists() and any(s.exists() and path.samefile(s) for s in sources):
                raise InputError("is the image being digitised", "Choose another name", file=path)
            if not self.overwrite:
                atomic.refuse_existing(path)


def from_image(request: Request, spec: Path | None, outputs: Outputs) -> Digitised | None:
    """Write a spec for an image and digitise it. Without tick values, write only the page."""
    spec = spec or request.image.with_suffix(".yaml")
    if spec.suffix.lower() not in SPEC_SUFFIXES:
        raise InputError("a spec is a YAML file", "End its name in .yaml", file=spec)
    if "y" not in request.values and (request.values or outputs.overlay or not outputs.page):
        raise InputError(
            "is an image, and the values on its y axis are not known",
            "To write a spec, give those of its first and last labelled tick as --y FIRST LAST, "
            "or click them on the page that --edit PAGE.html writes",
            file=request.image,
        )
    outputs.check([request.image])
    if request.values and not outputs.overwrite and spec.exists():
        remedy = "Digitise that spec, give another name as --spec, or add --force"
        raise InputError("the file exists", remedy, file=spec)
    with _warnings() as messages:
        draft = draft_spec(request, spec)
    if request.values:
        atomic.write(spec, draft.as_yaml(), overwrite=outputs.overwrite)
        log.info("Wrote %s. It holds the pixels: keep it, and correct it if need be.", spec)
        return from_file(spec, outputs, messages)
    assert outputs.page
    messages += [f"{axis} axis: {one}." for axis, own in draft.ticks.items() for one in own.doubts]
    page = editor_page(draft.content, spec, draft.picture, draft.ticks, None, messages)
    _write_page(outputs.page, page, outputs)
    return None


def from_file(path: Path, outputs: Outputs, earlier: Sequence[str] = ()) -> Digitised:
    """Digitise a file, and write its overlay and page.

    They are written even if the figure is refused, since they help to mend the spec. The page also
    shows the `earlier` warnings, which came from drafting the spec.
    """
    if outputs.page and path.suffix.lower() not in SPEC_SUFFIXES:
        raise InputError("is neither an image nor a spec", "Leave out --edit", file=path)
    if outputs.overlay or outputs.page:
        outputs.check(source_files(path))
    refusal = None
    with _warnings() as messages:
        try:
            result = digitise(path)
        except RefusalError as error:
            result = error.partial
            refusal = error
            messages.append(str(error))
    if outputs.overlay:
        if (overlay := result.overlay()) is None:
            remedy = "Leave out --overlay, or save a .tar project with a single image"
            raise InputError("has no image to draw an overlay on", remedy, file=path)
        atomic.write(outputs.overlay, overlay, overwrite=outputs.overwrite)
    if outputs.page and result.image is not None:
        # The page may be passed on, so it names the spec without the folders around it.
        folder = f"{path.parent}/" if path.parent.name else ""
        shown = [one.replace(folder, "") for one in (*earlier, *messages)]
        ticks = find_ticks(result.image)
        page = editor_page(
            read_content(path), path, result.image, ticks, result, shown, bool(refusal)
        )
        _write_page(outputs.page, page, outputs)
    if refusal:
        raise refusal
    return result


def _write_page(path: Path, page: str, outputs: Outputs) -> None:
    atomic.write(path, page, overwrite=outputs.overwrite)
    log.info("Wrote %s. Open it in a browser.", path)


@contextmanager
def _warnings() -> Iterator[list[str]]:
    """Collect the digitiser's warnings for the page. They still reach the terminal."""
    messages: list[str] = []

    class Keeper(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            messages.append(record.getMessage())

    logger = logging.getLogger(__package__)
    keeper = Keeper(logging.WARNING)
    logger.addHandler(keeper)
    try:
        yield messages
    finally:
        logger.removeHandler(keeper)
