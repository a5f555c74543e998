"""A portal on a free port of this machine, and people who use it."""

import html
import re
import socket
import threading
from contextlib import contextmanager
from urllib.parse import urljoin

import requests
import uvicorn

from pipelines.engine.memory import read_sources
from pipelines.engine.trial import list_files_under
from pipelines.portal.invitations import Invitations
from pipelines.portal.limits import Limits
from pipelines.portal.site import application
from pipelines.tables.settings import Settings

HEADER = "organization,year,use,carrier,amount,unit\n"


def diesel(name, litres=1000, year=2024):
    return f'{HEADER}"{name}",{year},transport,diesel,{litres},l\n'


def card(*lines, year=2024):
    """A supplier's list of (day and month, receipt, litres), which names neither the buyer nor the use."""
    rows = (f"{day}.{year};{number};Dīzeļdegviela;{litres};{litres * 1.5:.0f}\n" for day, number, litres in lines)
    return "Datums;Čeka Nr.;Produkts;Litri;Summa, EUR\n" + "".join(rows)


FIRST_CARD = card(("12.01", "A-101", 40), ("03.05", "A-340", 55), ("21.11", "A-912", 35))
CORRECTED_CARD = card(("12.01", "A-101", 40), ("03.05", "A-340", 65), ("21.11", "A-912", 35))
SECOND_CARD = card(("02.02", "77015", 60), ("17.07", "78120", 45), ("09.12", "79344", 50))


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

    def __init__(self, address, folder=None, name=None, verify=True, **invitation):
        super().__init__()
        self.address, self.trust_env, self.verify = address, False, verify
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

    def find_action(self, page, label):
        """The address of the first form whose button has the label in it."""
        forms = re.findall(r'(?s)<form[^>]* action="([^"]*)".*?<button[^>]*>(.*?)</button>', page.text)
        return next(html.unescape(action) for action, words in forms if label.lower() in html.unescape(words).lower())

    def press(self, page, label):
        return self.open(self.find_action(page, label), "POST")


def read_inbox_of(folder):
    """The input tables as a run would read them now."""
    return read_sources(list_files_under(folder.inbox), list_files_under(folder.reference), Settings())


def files_in(root):
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in root.rglob("*") if path.is_file()}
