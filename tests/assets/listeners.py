"""A mail server and a webhook on loopback, which keep what they receive."""

import email
import email.policy
import json
import ssl
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.support import free_port

PASSWORD = "p#ā/s?s@w:ord"


def make_certificate(folder):
    """One file with a key and its certificates for 127.0.0.1, as both server and client take it."""
    authority, path = trustme.CA(), folder / "loopback.pem"
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(path)
    authority.cert_pem.write_to_path(path, append=True)
    return path


@contextmanager
def listening(certificate=None):
    heard = SimpleNamespace(posts=[], mails=[], recipients=[], encrypted=[], logins=[], requests=0, largest=0)
    heard.status, heard.refused, heard.goodbye = 200, set(), "221 Bye"

    class Hook(BaseHTTPRequestHandler):
        def do_POST(self):
            content = json.loads(self.rfile.read(size := int(self.headers["Content-Length"])))
            heard.requests, heard.largest = heard.requests + 1, max(heard.largest, size)
            if heard.status == 200:
                heard.posts.append(content)
            self.send_response(heard.status)
            self.send_header("Location", "/")
            self.end_headers()

        def log_message(self, *line):
            pass

        def do_GET(self):
            self.send_response(200)
            self.end_headers()

    class Mailbox:
        async def handle_DATA(self, server, session, envelope):
            heard.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            heard.recipients.append(envelope.rcpt_tos)
            heard.encrypted.append(session.ssl is not None)
            return "250 OK"

        async def handle_RCPT(self, server, session, envelope, address, options):
            if address in heard.refused:
                return "550 No such user"
            envelope.rcpt_tos.append(address)
            return "250 OK"

        async def handle_QUIT(self, server, session, envelope):
            return heard.goodbye

    def authenticate(server, session, envelope, mechanism, login):
        heard.logins.append(login.password.decode())
        return AuthResult(success=heard.logins[-1] == PASSWORD, handled=False)

    options = {"hostname": "127.0.0.1", "port": free_port(), "ready_timeout": 60, "authenticator": authenticate}
    if certificate:
        options["tls_context"] = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        options["tls_context"].load_cert_chain(certificate)
    mail = Controller(Mailbox(), **options)
    with HTTPServer(("127.0.0.1", 0), Hook) as web:
        heard.environment = {
            "LV_EMISSIONS_WEBHOOK": f"http://127.0.0.1:{web.server_port}/",
            "LV_EMISSIONS_SMTP": f"smtp://127.0.0.1:{mail.port}",
            "LV_EMISSIONS_EMAIL_TO": "staff@example.org",
            "no_proxy": "127.0.0.1",
        }
        threading.Thread(target=web.serve_forever, args=[0.01], daemon=True).start()
        mail.start()
        try:
            yield heard
        finally:
            mail.stop()
            web.shutdown()
