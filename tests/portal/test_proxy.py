"""The manual's own nginx example, over HTTPS on loopback, and a form that LibreOffice has saved."""

import re
import socket
import subprocess

import pytest

from pipelines.resources.data_folder import DataFolder
from tests.portal.test_browser import fill_in
from tests.portal.visitors import Visitor, files_in, served
from tests.support import ROOT, free_port, require_program, running, wait_for


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def proxied(tmp_path):
    """The data folder, the public address and its certificate."""
    nginx, port = require_program("nginx", "/usr/sbin/nginx"), free_port()
    subject = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1", "-days", "1"]
    make = [require_program("openssl"), "req", "-x509", "-nodes", "-keyout", "portal.key", "-out", "portal.crt"]
    subprocess.run([*make, "-newkey", "rsa:2048", *subject], cwd=tmp_path, check=True, capture_output=True)
    example = re.search(r"(?s)```nginx\n(.*?)```", (ROOT / "docs" / "portal.md").read_text(encoding="utf-8"))[1]
    folder = DataFolder.at(tmp_path / "data").create()
    with served(folder, links_only=True) as address:
        here = {"listen 443": f"listen 127.0.0.1:{port}", "http://127.0.0.1:8000/": address}
        for written, used in (here | dict.fromkeys(("/etc/ssl", "/var/log/nginx"), tmp_path.as_posix())).items():
            assert written in example
            example = example.replace(written, used)
        temporary = "".join(
            f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        top = "daemon off; master_process off; pid nginx.pid; events {}"
        (tmp_path / "nginx.conf").write_text(f"{top} http {{ access_log off; {temporary} {example} }}")
        with running([nginx, "-p", tmp_path, "-e", "stderr", "-c", "nginx.conf"], tmp_path / "nginx.txt") as process:
            wait_for(lambda: is_listening(port), process)
            assert Visitor(address).open().status_code == 403, "even at the portal's own machine"
            yield folder, f"https://127.0.0.1:{port}/emisijas/", str(tmp_path / "portal.crt")


def test_behind_nginx_a_link_hands_in_a_form_that_libreoffice_saved(proxied, tmp_path):
    folder, address, certificate = proxied
    assert Visitor(address, verify=certificate).open().status_code == 403
    clerk = Visitor(address, folder, "SIA Ceļš", verify=certificate)
    assert [(cookie.secure, cookie.path.rstrip("/")) for cookie in clerk.cookies] == [(True, "/emisijas")]
    (form := tmp_path / "form.xlsx").write_bytes(clerk.open("form?kind=waste").content)
    fill_in(form, 4321)
    office = [require_program("soffice", "libreoffice"), f"-env:UserInstallation={(tmp_path / 'office').as_uri()}"]
    for number, suffix in enumerate(("ods", "xlsx"), 1):
        convert = [*office, "--headless", "--convert-to", suffix, "--outdir", tmp_path / "saved", form]
        subprocess.run(convert, check=True, capture_output=True)
        saved = {f"form.{suffix}": (form := tmp_path / "saved" / f"form.{suffix}").read_bytes()}
        checked = clerk.check(saved, headers={"Origin": address.removesuffix("/emisijas/")})
        assert "Errors: 0. Warnings and questions: 0." in checked.words and "4,321 l" in checked.words
        assert clerk.press(checked, "Hand in").url.startswith(f"{address}receipt?")
        assert files_in(folder.inbox / clerk.invitation.folder / str(number)) == saved
    assert len(files_in(folder.inbox)) == 1, "the second form replaces the first"
    logged = (tmp_path / "portal.log").read_text("utf-8") + (tmp_path / "portal-errors.log").read_text("utf-8")
    assert "POST /emisijas/hand-in 303" in logged and clerk.key not in logged
