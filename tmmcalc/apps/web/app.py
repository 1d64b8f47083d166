"""The page's routes."""

import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from fastapi import APIRouter, FastAPI, HTTPException, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse, Response
from pydantic import Base64Bytes, BaseModel, Field
from starlette.background import BackgroundTask

from tmmcalc._compat.page_words import words_by_position
from tmmcalc.apps.editing.starter import starter
from tmmcalc.apps.editing.title_page import keep_names, keep_title_page
from tmmcalc.apps.preview.picture import Picture
from tmmcalc.apps.preview.sketch import Sketch
from tmmcalc.apps.web import drafts
from tmmcalc.apps.web.builds import Builds
from tmmcalc.apps.web.drafts import Draft, draft, keep_editor, prepare_editor, take_editor
from tmmcalc.apps.web.guard import Guard
from tmmcalc.apps.web.state import pictures, state_of
from tmmcalc.apps.web.words import language_name, page_words
from tmmcalc.common import limits
from tmmcalc.common.files import safe_name
from tmmcalc.common.languages import ENGLISH, interface_languages
from tmmcalc.common.messages import Message
from tmmcalc.common.translation import translate
from tmmcalc.errors import InputError, TmmError, internal_error
from tmmcalc.solver.linkage import solve_linkage
from tmmcalc.variant import load
from tmmcalc.variant.catalogue import Entry, catalogue
from tmmcalc.variant.linkage_schema import KEYS_OF_KIND, USUAL_KIND, GroupKind

_STATIC = Path(__file__).parent / "static"
_MEDIA = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".json": "application/json"}
_COMMENT = re.compile(r"(?:^|\s)#")
if TYPE_CHECKING:
    Lang = str
else:
    Lang = Literal[interface_languages()]
Angle = Annotated[float, Field(ge=-720, le=720)]
routes = APIRouter()


class Change(BaseModel):
    action: Literal["put", "flip", "remove", "add", "own_lengths", "remove_unused"]
    path: Annotated[tuple[str | int, ...], Field(max_length=12)] = ()
    value: str = ""
    unit: Annotated[str, Field(max_length=20)] = ""
    group: Annotated[int, Field(ge=0)] = 0
    kind: GroupKind = USUAL_KIND
    earlier: Annotated[tuple[str, ...], Field(max_length=8)] = ()  # texts with parameters that edits have taken away


class Edit(BaseModel):
    text: str
    angle: Angle | None = None
    change: Change | None = None


class Switch(BaseModel):
    text: str  # the new sample
    own: str  # the text that it replaces
    old_sample: str | None = None  # what that was made from, if it is the same machine


class Order(BaseModel):
    text: str
    name: str = "project"


class Opening(BaseModel):
    files: Annotated[dict[str, Base64Bytes], Field(max_length=2)]
    label: str = ""


@routes.get("/api/words")
def words() -> dict[str, Any]:
    """The kinds of group, and for each language its name and the page's words."""
    languages = {lang: {"name": language_name(lang), "words": page_words(lang)} for lang in interface_languages()}
    return {"kinds": list(KEYS_OF_KIND), "languages": languages}


routes.get("/static/words.json")(words_by_position)


@routes.get("/")
@routes.get("/static/{name}")
def static(name: str = "index.html") -> Response:
    if name not in {path.name for path in _STATIC.iterdir()}:
        raise HTTPException(404)
    return FileResponse(_STATIC / name, media_type=_MEDIA[Path(name).suffix])


def _entry(name: str) -> Entry:
    """Of the catalogue alone, never a path."""
    if (entry := next((entry for entry in catalogue() if entry.name == name), None)) is None:
        raise HTTPException(404)
    return entry


@routes.get("/api/machines")
def machines(lang: Lang = "uk") -> list[dict[str, Any]]:
    found = []
    for _, entries in groupby(catalogue(), lambda entry: entry.scheme.path):
        first, *_ = variants = list(entries)
        raw = first.scheme.raw
        title = raw.get("translations", {}).get(lang, raw["document"])["title"]
        groups = " ".join(group["kind"] for group in raw["linkage"]["groups"])
        names = [entry.name for entry in variants]
        found.append({"name": first.scheme.path.stem, "title": title, "groups": groups, "variants": names})
    return sorted(found, key=lambda machine: not machine["name"].startswith("variant"))


@cache
def _thumbnail(name: str) -> str:
    linkage = load(_entry(name)).linkage
    assert linkage
    sketch = Sketch(solve_linkage(linkage, None).mechanism, turns_fully=True, room=75 + 60j)
    return Picture(sketch.at(sketch.telling_angle).layers).svg()


@routes.get("/api/machines/{name}.svg")
def thumbnail(name: str) -> Response:
    return Response(_thumbnail(name), media_type="image/svg+xml")


@routes.get("/api/machines/{name}")
def sample(name: str, lang: Lang = "uk") -> dict[str, str]:
    return {"name": f"my-{name}", "text": starter(_entry(name), lang, f"my-{name}.toml")}


@routes.post("/api/open")
def open_files(opening: Opening, lang: Lang = "uk") -> dict[str, Any]:
    return drafts.open_files(opening.files, opening.label, lang)._asdict()


@routes.post("/api/switch")
def switch(request: Switch) -> dict[str, str]:
    """A new sample with the user's title page."""
    editor = take_editor(request.text)
    if request.old_sample is not None:
        keep_title_page(editor, Draft(request.own).scheme.raw, take_editor(request.old_sample))
    else:
        with suppress(InputError):  # the old text stays among the page's drafts
            keep_names(editor, Draft(request.own).scheme.raw)
    return {"text": keep_editor(editor)}


@routes.post("/api/edit")
def edit(request: Edit, lang: Lang = "uk") -> Response:
    text, removed = _changed(request.text, request.change, lang) if request.change else (request.text, [])
    state = state_of(text.encode(errors="replace").decode(), lang, request.angle)
    state |= {"removed": removed, "lost_comments": bool(_COMMENT.search(request.text)) and not _COMMENT.search(text)}
    return JSONResponse(state, background=BackgroundTask(prepare_editor, text) if request.angle is None else None)


def _changed(text: str, change: Change, lang: str) -> tuple[str, list[str]]:
    """The new text, and the parameters that it no longer has."""
    editor = take_editor(text)
    if change.action == "put":
        editor.put(change.path, change.value, change.unit, (draft(old, lang).scheme.raw for old in change.earlier))
    elif change.action == "flip":
        editor.flip(change.group)
    elif change.action == "remove":
        editor.remove_group(change.group)
    elif change.action == "remove_unused":
        editor.remove_unused()
    elif change.action == "own_lengths":
        editor.drop_synthesis(draft(text, lang).variant)
    elif linkage := draft(text, lang).scene.results.linkage:
        editor.add_group(change.kind, linkage.mechanism)
    else:
        raise InputError(Message("a group is added to a linkage that turns; mend the linkage first"))
    if len(editor.text.encode(errors="replace")) > limits.VARIANT_BYTES:
        size = limits.VARIANT_BYTES // 1000
        raise InputError(Message("the file would be over the limit of {size} kB; shorten this text", size=size))
    draft(editor.text, lang)  # raises if the form could not be shown again
    return keep_editor(editor), editor.removed


@routes.post("/api/frame")
def frame(request: Edit, lang: Lang = "uk") -> Response:
    return JSONResponse(pictures(draft(request.text, lang).scene, request.angle or 0.0))


@routes.post("/api/builds")
def start_build(order: Order, request: Request, lang: Lang = "uk") -> dict[str, str]:
    if error := draft(order.text, lang).scene.error:
        raise error
    return {"key": request.app.state.builds.start(order.text, safe_name(order.name))}


@routes.get("/api/builds/{key}")
def build_status(key: str, request: Request, lang: Lang = "uk") -> dict[str, Any]:
    if (status := request.app.state.builds.status(key)) is None:
        raise HTTPException(404)
    notices = [translate(notice, lang) for notice in status.get("notices", ())]
    return {**status, "notices": notices, "error": translate(status.get("error", ""), lang)}


@routes.get("/api/builds/{key}/{name}")
def build_file(key: str, name: str, request: Request) -> Response:
    if (path := request.app.state.builds.file(key, name)) is None:
        raise HTTPException(404)
    return FileResponse(path, filename=name, content_disposition_type="inline")


def _failure(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        error = InputError(Message("the request is not one that the page makes"))
    if not isinstance(error, TmmError):
        error = internal_error(error)
    lang = request.query_params.get("lang", ENGLISH)
    message = translate(error.message, lang if lang in interface_languages() else ENGLISH)
    return JSONResponse(
        {"error": message.encode(errors="replace").decode()}, 422 if isinstance(error, InputError) else 500
    )


def create_app() -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        app.state.builds = Builds()
        yield
        app.state.builds.close()

    app = FastAPI(openapi_url=None, lifespan=lifespan)
    app.include_router(routes)
    app.add_middleware(Guard)
    for kind in (TmmError, RequestValidationError, Exception):
        app.add_exception_handler(kind, _failure)
    return app
