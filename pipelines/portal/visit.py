"""One request: who made it, in which language, and how to answer it."""

from dataclasses import dataclass
from datetime import datetime
from urllib.parse import quote, urlencode
from zoneinfo import ZoneInfo

from jinja2 import ChoiceLoader, PackageLoader, pass_context
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from pipelines.portal.access import SUBMITTER
from pipelines.portal.file_names import FileNames
from pipelines.portal.invitations import Invitation
from pipelines.portal.limits import Refusal
from pipelines.reports.document import Language
from pipelines.reports.render.office import MEDIA_TYPES
from pipelines.reports.render.page import templates

_PAGES = templates().overlay(
    loader=ChoiceLoader([PackageLoader("pipelines.portal"), PackageLoader("pipelines.reports.render", ".")])
)


_PAGES.filters = {
    **_PAGES.filters,
    "shorten": pass_context(lambda context, name, names: names[context["language"]].shorten_name(name)),
}


@dataclass
class Visit:
    request: Request
    invitation: Invitation | None = None

    @property
    def language(self) -> Language:
        return "en" if self.asked("lang") == "en" else "lv"

    @property
    def caller(self) -> str:
        return self.invitation.id if self.invitation else ""

    @property
    def holder(self) -> str:
        """A draft belongs to the very link that it was checked for, since a new one may allow less."""
        return self.invitation.key_sha256 if self.invitation else ""

    @property
    def invited(self) -> Invitation:
        if self.invitation is None:
            raise Refusal(403, "This needs a personal link.", "Šai darbībai vajadzīga personīgā saite.")
        return self.invitation

    def asked(self, name: str) -> str:
        return self.request.query_params.get(name, "")

    def say(self, en: str, lv: str) -> str:
        return en if self.language == "en" else lv

    def to(self, path: str = "", **query: object) -> str:
        """Make the address of a page, for this submitter and in this language."""
        query = query | {"lang": query.get("lang", self.language)} | ({SUBMITTER: self.caller} if self.caller else {})
        if query["lang"] == "lv":
            del query["lang"]
        return f"./{path}?{urlencode(query)}".rstrip("?")

    def moment(self, iso: str) -> str:
        local = datetime.fromisoformat(iso).astimezone(ZoneInfo("Europe/Riga"))
        return self.say(f"{local:%Y-%m-%d %H:%M}, Riga time", f"{local:%d.%m.%Y. %H:%M} pēc Rīgas laika")

    def page(self, name: str, status: int = 200, **shown: object) -> Response:
        common = {name: getattr(self, name) for name in ("say", "to", "moment", "language", "invitation")}
        common["names"] = {self.language: FileNames(self.language)}
        return HTMLResponse(_PAGES.get_template(f"{name}.html").render(common | shown), status)

    def list_ways_out(self) -> list[tuple[str, str]]:
        """List a report's links: back to the portal, and to itself in the other language."""
        own = {name: self.asked(name) for name in ("id", "of", "part") if self.asked(name)}
        back = self.to("draft", id=own["id"]) if "id" in own else self.to()
        other = self.to(self.request.url.path.rpartition("/")[2], **own, lang=self.say("lv", "en"))
        return [(self.say("Back to the portal", "Atpakaļ uz portālu"), back), (self.say("Latviski", "English"), other)]

    def redirect(self, path: str = "", **query: object) -> Response:
        return RedirectResponse(self.to(path, **query), 303)


def download(content: bytes, stem: str, part: str) -> Response:
    if part not in MEDIA_TYPES:
        return HTMLResponse(content)
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{part}"'}
    return Response(content, media_type=MEDIA_TYPES[part], headers=headers)


def attach(content: bytes, name: str) -> Response:
    """Answer with a submitter's own file, to be saved and never shown."""
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}"}
    return Response(content, media_type="application/octet-stream", headers=headers)
