"""The ways by which a notice reaches staff. What goes wrong is said in plain words, and never with a secret.

Apprise reaches every service but the plain mail server and the plain webhook. For mail it reports only that sending
failed, while a refused address and a refused password need different pauses. The webhook has its own released fields.
"""

import base64
import json
import logging
import os
import re
import smtplib
import socket
import ssl
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import default
from email.utils import formatdate, make_msgid
from http.client import HTTPException, responses
from typing import Any
from urllib.parse import unquote

WEBHOOK, EMAIL, SMTP, SENDER, SERVICE = (
    f"LV_EMISSIONS_{name}" for name in ("WEBHOOK", "EMAIL_TO", "SMTP", "EMAIL_FROM", "NOTIFY")
)
TIMEOUT_SECONDS = 20
# The login runs to the last @, so that a password may hold any sign as it is.
MAIL_SERVER = re.compile(
    r"(?P<scheme>(?i:smtps?))://(?:(?P<user>[^:]*)(?::(?P<password>.*))?@)?"
    r"(?P<host>[\w.-]+|\[[0-9a-fA-F:.]+\])(?::(?P<port>\d{1,5}))?(?:[/?][^@]*)?"
)
TEAMS_WORKFLOW_PATH = "/triggers/manual/paths/invoke"
# Anything shorter in an address is a scheme, a port or the like.
SHORTEST_SECRET = 5


@dataclass
class Message:
    subject: str
    body: str
    reached: list[str] = field(default_factory=list)
    """The mail addresses that have it already."""


class NotSent(Exception):
    """The channel does not work now, for any message."""


class LoginRefused(NotSent):
    """Trying often would lock the account."""


class MessageRefused(NotSent):
    """The channel works, but not for this message or one of its addresses."""


def _read_setting(variable: str) -> str:
    return os.environ.get(variable, "").strip()


def _hide_secrets(text: str) -> str:
    """Blank out what a server or library may have quoted of the settings."""
    addresses = [_read_setting(variable) for variable in (WEBHOOK, SERVICE)]
    parts = (part for address in addresses for part in re.split(r"[/?&=:@]", address))
    secrets = {part for part in parts if len(part) >= SHORTEST_SECRET}
    if (server := MAIL_SERVER.fullmatch(_read_setting(SMTP))) and server["password"]:
        secrets |= {server["password"], _encode_login(server)}
    for secret in sorted(secrets | set(map(unquote, secrets)), key=len, reverse=True):
        text = text.replace(secret, "***")
    return " ".join(text.split())[:300]


def _describe_connection_fault(error: object) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({_hide_secrets(error.verify_message)})"
    if isinstance(error, socket.gaierror):
        return "its name is not known"
    if isinstance(error, TimeoutError) or "timed out" in str(error):
        return f"it gave no answer in {TIMEOUT_SECONDS} seconds"
    if isinstance(error, ConnectionRefusedError):
        return "nothing listens at that host and port"
    if isinstance(error, ssl.SSLError):
        return "TLS could not be set up on that port"
    return "the connection failed or was cut"


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *request: Any) -> None:
        """Refuse, since the next request would be a GET without the message."""


def _write_teams_card(message: Message) -> dict[str, Any]:
    blocks = [{"text": message.subject, "weight": "Bolder"}, {"text": message.body.replace("\n", "\n\n")}]
    card = {"type": "AdaptiveCard", "version": "1.2", "body": [{"type": "TextBlock", "wrap": True} | b for b in blocks]}
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {"type": "message", "attachments": [attachment]}


def _post_to_webhook(message: Message) -> None:
    """Post it as JSON. Slack and Mattermost show `text`, and a Teams workflow shows the card."""
    address = _read_setting(WEBHOOK)
    malformed = NotSent(f"{WEBHOOK} is not a web address. It should look like https://chat.example.org/hooks/abc.")
    if not address.lower().startswith(("http://", "https://")):
        raise malformed
    content = {"subject": message.subject, "body": message.body, "text": f"{message.subject}\n\n{message.body}"}
    if TEAMS_WORKFLOW_PATH in address:
        content |= _write_teams_card(message)
    try:
        sent = json.dumps(content, ensure_ascii=False).encode()
        request = urllib.request.Request(address, sent, {"Content-Type": "application/json"})
        urllib.request.build_opener(_NoRedirects).open(request, timeout=TIMEOUT_SECONDS).close()
    except urllib.error.HTTPError as error:
        error.close()
        said = f"The webhook answered {error.code} {responses.get(error.code, '')}".strip()
        if error.code < 400:
            raise NotSent(f"{said}, a redirect. Set {WEBHOOK} to the address that it leads to.") from None
        raise (MessageRefused if error.code in (400, 413, 422) else NotSent)(f"{said}. Check {WEBHOOK}.") from None
    except OSError as error:
        fault = _describe_connection_fault(error.reason if type(error) is urllib.error.URLError else error)
        raise NotSent(f"The webhook cannot be reached: {fault}. Check {WEBHOOK}.") from None
    except (ValueError, OverflowError, HTTPException):
        raise malformed from None


def _encode_login(server: re.Match[str]) -> str:
    return base64.b64encode(unquote(f"\0{server['user']}\0{server['password'] or ''}").encode()).decode()


def _quote_reply(code: int, reply: bytes | str) -> str:
    return f"{code} {_hide_secrets(reply.decode(errors='replace') if isinstance(reply, bytes) else reply)}"


def _log_in(connection: smtplib.SMTP, server: re.Match[str]) -> None:
    """Try the password once. `login` would try it by each mechanism in turn, and only in ASCII."""
    try:
        if "PLAIN" not in connection.esmtp_features.get("auth", "").upper().split():
            connection.login(unquote(server["user"]), unquote(server["password"] or ""))
        elif (reply := connection.docmd("AUTH", f"PLAIN {_encode_login(server)}"))[0] != 235:
            raise smtplib.SMTPAuthenticationError(*reply)
    except smtplib.SMTPAuthenticationError as error:
        said = _quote_reply(error.smtp_code, error.smtp_error)
        raise LoginRefused(
            f"The mail server refused the login ({said}). Check the user and password in {SMTP}. "
            f"For Exchange Online, use {SERVICE} instead."
        ) from None
    except (smtplib.SMTPNotSupportedError, UnicodeError):
        raise NotSent(f"The mail server takes no login, or none with such letters. Check {SMTP}.") from None


@contextmanager
def _connect_to_mail_server() -> Iterator[smtplib.SMTP]:
    server = MAIL_SERVER.fullmatch(_read_setting(SMTP))
    if not server or int(server["port"] or 0) > 65535:
        raise NotSent(f"Set {SMTP} to the mail server, such as smtp://user:password@mail.example.org:587.")
    tls, address = ssl.create_default_context(), (server["host"].strip("[]"), int(server["port"] or 0))
    starts_plain = server["scheme"].lower() == "smtp"
    with closing(
        smtplib.SMTP(*address, timeout=TIMEOUT_SECONDS)
        if starts_plain
        else smtplib.SMTP_SSL(*address, timeout=TIMEOUT_SECONDS, context=tls)
    ) as connection:
        connection.ehlo_or_helo_if_needed()
        if starts_plain and connection.has_extn("starttls"):
            if not server["user"]:  # An office relay often signs its own certificate, which still beats no TLS.
                tls.check_hostname, tls.verify_mode = False, ssl.CERT_NONE
            connection.starttls(context=tls)
            connection.ehlo()
        elif starts_plain and server["user"]:
            raise NotSent(f"The mail server offers no TLS, so the password was not sent. Check the port in {SMTP}.")
        if server["user"]:
            _log_in(connection, server)
        yield connection
        with suppress(OSError):  # The mail has been taken, whatever the server says now.
            connection.quit()


def _list_recipients() -> list[Address]:
    """Parse the addresses, parted by commas, semicolons as in Outlook, or spaces."""
    listed = re.sub(r"(@[\w.-]+>?)[\s;,]+", r"\1, ", _read_setting(EMAIL)).strip(" ,;")
    with suppress(ValueError, IndexError, AttributeError):
        found = list(default.header_factory("To", listed).addresses)
        if found and sum(bool(one.domain) for one in found) >= len(re.findall(r"@[\w.-]+>?(?:,|$)", listed)):
            return found
    raise NotSent(f"Set {EMAIL} to mail addresses parted by commas, such as a@example.org, b@example.org.")


def _send_mail(message: Message) -> None:
    recipients = _list_recipients()
    if not (left := [one.addr_spec for one in recipients if one.addr_spec not in message.reached]):
        return
    try:
        mail = EmailMessage(default.clone(cte_type="7bit"))
        mail["From"] = _read_setting(SENDER) or f"lv-emissions@{socket.gethostname()}"
        mail["To"], mail["Subject"], mail["Date"] = recipients, message.subject, formatdate(localtime=True)
        mail["Message-ID"] = make_msgid(domain=mail["From"].addresses[0].domain or "lv-emissions")
        mail.set_content(message.body)
        with _connect_to_mail_server() as connection:
            refused = connection.send_message(mail, to_addrs=left)
    except smtplib.SMTPRecipientsRefused as error:
        refused = dict.fromkeys(left, (421, b"not tried")) | error.recipients
    except smtplib.SMTPResponseException as error:
        fault = MessageRefused if isinstance(error, smtplib.SMTPDataError) else NotSent
        remedy = f" Check {SENDER}." if isinstance(error, smtplib.SMTPSenderRefused) else ""
        raise fault(f"The mail server answered: {_quote_reply(error.smtp_code, error.smtp_error)}.{remedy}") from None
    except OSError as error:
        raise NotSent(f"The mail server cannot be used: {_describe_connection_fault(error)}. Check {SMTP}.") from None
    except (ValueError, IndexError):
        raise NotSent(f"An address in {SENDER}, {EMAIL} or {SMTP} is malformed.") from None
    message.reached += [one for one in left if one not in refused]
    if refused:
        said = "; ".join(f"{one} ({_quote_reply(*reply)})" for one, reply in refused.items())
        raise MessageRefused(f"The mail server refused {said}. Check {EMAIL}.")


def _hide_secrets_in_log(record: logging.LogRecord) -> bool:
    record.msg, record.args = _hide_secrets(record.getMessage()), None
    return True


def _send_through_apprise(message: Message) -> None:
    import apprise

    for library in (apprise.LOGGER_NAME, "urllib3.connectionpool"):  # They log addresses.
        logging.getLogger(library).addFilter(_hide_secrets_in_log)
    services = apprise.Apprise()
    if not services.add(_read_setting(SERVICE)):
        raise NotSent(f"{SERVICE} is no address that Apprise knows. docs/deployment.md has examples.")
    if not (result := services.notify(message.body, message.subject, body_format=apprise.NotifyFormat.TEXT)):
        said = _hide_secrets(" ".join(entry.message for entry in result.logs()))
        raise NotSent(f"The service did not take it. {said} Check {SERVICE}.")


CHANNELS: dict[str, Callable[[Message], None]] = {
    WEBHOOK: _post_to_webhook,
    EMAIL: _send_mail,
    SERVICE: _send_through_apprise,
}


def list_channels() -> list[str]:
    """List the channels that are set, each by its variable."""
    return [variable for variable in CHANNELS if _read_setting(variable)]
