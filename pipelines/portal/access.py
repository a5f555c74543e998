"""Who is calling, and what every answer tells their browser."""

import ipaddress
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import Response

from pipelines.portal.invitations import Invitation, Invitations
from pipelines.portal.limits import Refusal

COOKIE = "lv_emissions_key"
SUBMITTER = "as"
_MOST_KEYS = 80
"""A cookie holds 4 kB."""
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
BAD_LINK = (
    403,
    "This link is not valid, or has been replaced. Ask the agency for a new one.",
    "Šī saite nav derīga vai ir aizstāta ar citu. Lūdziet iestādei jaunu saiti.",
)
_ANOTHER_LINKS = (
    404,
    "This page's link is not open in this browser, or is no longer valid, so nothing was done. Open that link again.",
    "Šīs lapas saite šajā pārlūkā nav atvērta vai vairs nav derīga, tāpēc nekas netika darīts. Atveriet to vēlreiz.",
)
_PROXY_HEADERS = ("forwarded", "via", "x-real-ip", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto")


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def _is_local(request: Request) -> bool:
    """A proxy on this machine also calls from loopback, and so does a page whose name was pointed at it."""
    host = request.headers.get("host", "")
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    is_direct = not any(header in request.headers for header in _PROXY_HEADERS)
    return is_direct and is_loopback(name) and is_loopback(request.client and request.client.host)


def _keys(request: Request) -> list[str]:
    """List the keys of the links that this browser has opened, the latest first."""
    return [key for key in request.cookies.get(COOKIE, "").split(".") if key][:_MOST_KEYS]


def store_key(request: Request, response: Response, invitations: Invitations, key: str) -> None:
    """Set the cookie to the key just opened, and those earlier ones that still work."""
    keys = [*invitations.find_links([key, *_keys(request)])][:_MOST_KEYS]
    response.set_cookie(COOKIE, ".".join(keys), path=None, secure=_is_https(request), httponly=True, samesite="lax")


def drop_dead_cookie(request: Request, response: Response, invitations: Invitations) -> None:
    """Delete the cookie if none of its keys works. One dead key stays, lest another link take its place unasked."""
    if not invitations.find_links(_keys(request)):
        response.delete_cookie(COOKIE, path="")


def identify_caller(request: Request, invitations: Invitations, links_only: bool) -> Invitation | None:
    """Find the link that the address names, or else the latest opened. None for somebody at this machine with no link.

    A bookkeeper has several links open in one browser, so every address on a page names whose page it is.
    """
    keys, named = _keys(request), request.query_params.get(SUBMITTER)
    links = invitations.find_links(keys if named else keys[:1])
    for invitation in links.values():
        if not named or named == invitation.id:
            return invitation
    if keys:
        raise Refusal(*(_ANOTHER_LINKS if links else BAD_LINK))
    if named or links_only or not _is_local(request):
        raise Refusal(
            403,
            "Open the personal link that the agency sent you. Your browser must accept this site's cookie.",
            "Atveriet personīgo saiti, ko jums nosūtīja iestāde. Pārlūkam jāpieņem šīs vietnes sīkdatne.",
        )
    return None


def refuse_other_sites(request: Request) -> None:
    """A form on another site must not act with the submitter's cookie."""
    site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    hosts = (request.headers.get("host"), request.headers.get("x-forwarded-host"))
    if site in ("same-origin", "none") or (site is None and (origin is None or urlsplit(origin).netloc in hosts)):
        return
    raise Refusal(403, "Send the form from the portal's own page.", "Nosūtiet veidlapu no paša portāla lapas.")


def _is_https(request: Request) -> bool:
    return request.headers.get("x-forwarded-proto", request.url.scheme) == "https"
