"""A portal on a free port of this machine, and people who use it."""

import html
import re
import socket
import threading
from contextlib import contextmanager
from urllib.parse import urljoin

import requests
import uvicorn

from pipelines.portal.invitations import Invitations
from pipelines.portal.limits import Limits
from pipelines.portal.site import application

HEADER = "organization,year,use,carrier,amount,unit\n"


def diesel(name, litres=1000, year=2024):
    return f'{HEADER}"{name}",{year},transport,diesel,{litres},l\n'


@contextmanager
def served(folder, links_only=False, **limits):
    listener = socket.create_server(("127.0.0.1", 0))
    site = application(folder, links_only, Limits(**limits))
    server = uvicorn.Server(uvicorn.Config(site, log_config=None, access_log=False, proxy_headers=False, ws="none"))
    thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
    thread.start()
    try:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
    finally:
        server.should_exit = True
        thread.join()


class Visitor(requests.Session):
    """Reads the portal in English. With a name, they have been invited and have opened their link."""

    def __init__(self, address, folder=None, name=None, **invitation):
        super().__init__()
        self.address, self.trust_env = address, False
        if name:
            self.invitation, self.key = Invitations(folder).invite(name, **invitation)
            self.open(f"?key={self.key}")

    def open(self, path="", method="GET", **options):
        response = self.request(method, urljoin(self.address, path), params={"lang": "en"}, **options)
        response.words = " ".join(html.unescape(re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", response.text)).split())
        return response

    def check(self, files, **options):
        return self.open("check", "POST", files=[("files", file) for file in files.items()], **options)

    def hand_in(self, checked):
        """Whether or not the page offers it."""
        return self.open(checked.url.replace("/draft?", "/hand-in?"), "POST")

    def follow(self, page, label):
        return self.open(html.unescape(re.search(rf'href="([^"]*)">{label}<', page.text)[1]))

    def press(self, page, label):
        """Send the form that holds the first button whose label begins so."""
        forms = re.findall(r'(?s)<form[^>]* action="([^"]*)"(.*?)</form>', page.text)
        button = rf"<button[^>]*>{re.escape(label)}"
        return self.open(
            next(html.unescape(to) for to, form in forms if re.search(button, html.unescape(form))), "POST"
        )


def files_in(root):
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in root.rglob("*") if path.is_file()}
