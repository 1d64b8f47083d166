"""The note's figures and frames as PDF files, each written when it is first asked for."""

from collections.abc import Callable, Iterator, Mapping

from tmmcalc.drawing.pdf import blank_pdf, page_around, to_pdf
from tmmcalc.drawing.primitives import Box, Drawing, Style

Picture = tuple[Drawing, Style, Box | None]  # with its page, unless that is just large enough


class Pictures(Mapping[str, bytes]):
    def __init__(self, pictures: Mapping[str, Picture], plots: Mapping[str, Callable[[], bytes]] | None = None) -> None:
        """`plots` write the files of those pictures that are only outlines."""
        self._pictures, self._plots = pictures, plots or {}
        self._written: dict[str, bytes] = {}

    def __getitem__(self, path: str) -> bytes:
        if path not in self._written:
            self._written[path] = self._plots[path]() if path in self._plots else to_pdf(*self._pictures[path])
        return self._written[path]

    def __iter__(self) -> Iterator[str]:
        return iter(self._pictures)

    def __len__(self) -> int:
        return len(self._pictures)

    def blanks(self) -> dict[str, bytes]:
        """Empty pages of the same sizes: enough for a pass that only finds the page numbers."""
        return {path: blank_pdf(page or page_around(drawing)) for path, (drawing, _, page) in self._pictures.items()}
