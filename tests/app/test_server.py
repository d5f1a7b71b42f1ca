"""The server's guards, on mock requests."""

import tomllib

import pytest

from lcd_app.cli.app import allowed_hosts
from lcd_app.session import limits
from lcd_app.ui import SITE
from lcd_app.ui.server import OwnOriginOnly


@pytest.mark.parametrize(
    ("origin", "host", "passes"),
    [
        ("http://127.0.0.1:8501", "127.0.0.1:8501", True),
        ("http://lab.test:8501", "lab.test:8501", True),
        ("http://localhost:8888", "127.0.0.1:8501", True),
        ("http://other.test", "127.0.0.1:8501", False),
        ("http://[", "127.0.0.1:8501", False),
        ("null", "127.0.0.1:8501", False),
    ],
)
def test_a_socket_from_another_site_never_reaches_streamlit(origin, host, passes):
    events = []

    async def streamlit(*_):
        events.append("passed")

    async def send(message):
        events.append(message["type"])

    headers = [(b"origin", origin.encode()), (b"host", host.encode())]
    request = OwnOriginOnly(streamlit)({"type": "websocket", "headers": headers}, None, send)
    with pytest.raises(StopIteration):
        request.send(None)
    assert events == ["passed" if passes else "websocket.close"]


def test_the_allowed_hosts_and_the_upload_limit():
    server = tomllib.loads((SITE / ".streamlit" / "config.toml").read_text())["server"]
    assert server["maxUploadSize"] == limits.UPLOAD_MEGABYTES
    assert allowed_hosts("127.0.0.1", []) == []
    assert allowed_hosts("0.0.0.0", ["lab.test"]) == [*server["allowedHosts"], "lab.test"]
    assert "192.0.2.1" in allowed_hosts("192.0.2.1", [])
