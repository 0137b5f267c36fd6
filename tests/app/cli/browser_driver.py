"""Drives a headless Chromium or Firefox with real mouse, wheel, touch and key input.

usage: browser_driver.py chromium|firefox

Each line of the input is a JSON array of a method of Browser and its arguments. Each gets a line of JSON in reply, an
object with either `value` or `error`. The browser ends with the input.
"""
import base64
import json
import os
import re
import shutil
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

PATIENCE = 90
# The points of each finger at each step of a gesture.
Steps = list[list[list[int]]]
# Each key's code in WebDriver, and in Chromium's own protocol.
KEYS = {"Tab": ("\ue004", 9), "Enter": ("\ue006", 13), "Shift": ("\ue008", 16), "Control": ("\ue009", 17),
        "Escape": ("\ue00c", 27), "ArrowLeft": ("\ue012", 37), "ArrowUp": ("\ue013", 38),
        "ArrowRight": ("\ue014", 39), "ArrowDown": ("\ue015", 40)}


class Connection:
    """Calls a browser's methods over a WebSocket (RFC 6455) on this machine."""

    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        self.socket = socket.create_connection(("127.0.0.1", parts.port or 0), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb")
        self.calls = 0
        key = base64.b64encode(os.urandom(16)).decode()
        self.socket.sendall(f"GET {parts.path or '/session'} HTTP/1.1\r\nHost: {parts.netloc}\r\nUpgrade: websocket\r\n"
                            f"Connection: Upgrade\r\nSec-WebSocket-Key: {key}\r\nSec-WebSocket-Version: 13\r\n\r\n"
                            .encode())
        if b" 101 " not in (status := self.stream.readline()):
            raise RuntimeError(f"{url} answers {status + self.stream.read()!r}")
        while self.stream.readline().strip():
            pass

    def receive(self) -> Any:
        message, is_last = b"", False
        while not is_last:
            flags, size = self.stream.read(2)
            if size >= 126:
                size = int.from_bytes(self.stream.read(2 if size == 126 else 8), "big")
            message += self.stream.read(size)
            is_last = flags >= 0x80
        return json.loads(message)

    def call(self, method: str, params: dict[str, Any], **more: str) -> Any:
        self.calls += 1
        text = json.dumps({"id": self.calls, "method": method, "params": params, **more}).encode()
        size = struct.pack("!B", 0x80 | len(text)) if len(text) < 126 else struct.pack("!BH", 0x80 | 126, len(text))
        # A client must mask its text, and Firefox refuses a mask of zeros.
        self.socket.sendall(b"\x81" + size + bytes([1] * 4) + bytes(byte ^ 1 for byte in text))
        while (reply := self.receive()).get("id") != self.calls:
            pass
        if "error" in reply or "exceptionDetails" in reply["result"]:
            raise RuntimeError(json.dumps(reply)[:1000])
        return reply["result"]


class Browser(ABC):
    """One tab. Points are in the page's pixels, and `held` is "Shift", "Control" or empty."""

    def __init__(self, folder: Path, command: list[str]) -> None:
        self.log = folder / "log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                            env={**os.environ, "HOME": str(folder), "TMPDIR": str(folder)},
                                            start_new_session=True)

    def connect(self) -> Connection:
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(r"listening on (ws://\S+)\n", self.log.read_text())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("the browser did not start: " + self.log.read_text())
            time.sleep(0.05)
        return Connection(found[1])

    def close(self) -> None:
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    @abstractmethod
    def start(self) -> None: ...
    @abstractmethod
    def open(self, url: str, width: int, height: int) -> None: ...
    @abstractmethod
    def reload(self) -> None: ...
    @abstractmethod
    def evaluate(self, expression: str) -> Any: ...
    @abstractmethod
    def mouse(self, points: list[list[int]]) -> None: ...
    @abstractmethod
    def touch(self, steps: Steps) -> None: ...
    @abstractmethod
    def wheel(self, point: list[int], right: int, down: int, count: int, held: str) -> None: ...
    @abstractmethod
    def press(self, keys: list[str], held: str) -> None: ...


class Chromium(Browser):
    """Speaks the DevTools protocol."""

    MODIFIERS = {"": 0, "Control": 2, "Shift": 8}

    def __init__(self, folder: Path) -> None:
        super().__init__(folder, [
            shutil.which("chromium") or "chromium-browser", "--headless", "--no-sandbox", "--disable-gpu",
            "--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND",
            "--disable-smooth-scrolling", f"--user-data-dir={folder}", "--remote-debugging-port=0", "about:blank"])

    def start(self) -> None:
        self.connection = self.connect()
        tab = self.connection.call("Target.createTarget", {"url": "about:blank"})
        self.session = self.connection.call("Target.attachToTarget", {**tab, "flatten": True})
        self.call("Page.enable")

    def call(self, method: str, **params: Any) -> Any:
        return self.connection.call(method, params, **self.session)

    def load(self, method: str, **params: Any) -> None:
        self.call(method, **params)
        while self.connection.receive().get("method") != "Page.loadEventFired":
            pass

    def open(self, url: str, width: int, height: int) -> None:
        is_phone = min(width, height) < 500
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1 + 2 * is_phone,
                  mobile=is_phone)
        self.call("Emulation.setTouchEmulationEnabled", enabled=is_phone, maxTouchPoints=2)
        # Without a blank page between, an address that differs only after its # would not load again.
        for each in ("about:blank", url):
            self.load("Page.navigate", url=each)

    def reload(self) -> None:
        self.load("Page.reload")

    def evaluate(self, expression: str) -> Any:
        return self.call("Runtime.evaluate", expression=expression, awaitPromise=True)["result"].get("value")

    def mouse(self, points: list[list[int]]) -> None:
        moves = [("mouseMoved", point) for point in points[1:]]
        for kind, (x, y) in [("mousePressed", points[0]), *moves, ("mouseReleased", points[-1])]:
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def touch(self, steps: Steps) -> None:
        for i, fingers in enumerate(steps + [[]]):
            kind = "touchStart" if i == 0 else "touchMove" if fingers else "touchEnd"
            self.call("Input.dispatchTouchEvent", type=kind,
                      touchPoints=[{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(fingers)])

    def wheel(self, point: list[int], right: int, down: int, count: int, held: str) -> None:
        for _ in range(count):
            self.call("Input.dispatchMouseEvent", type="mouseWheel", x=point[0], y=point[1], deltaX=right, deltaY=down,
                      modifiers=self.MODIFIERS[held])

    def press(self, keys: list[str], held: str) -> None:
        for key in keys:
            code, text = (KEYS[key][1], "\r" if key == "Enter" else "") if key in KEYS else (0, key)
            for kind in ("keyDown", "keyUp"):
                self.call("Input.dispatchKeyEvent", type=kind, key=key, text=text, windowsVirtualKeyCode=code,
                          modifiers=self.MODIFIERS[held])


class Firefox(Browser):
    """Speaks WebDriver BiDi."""

    def __init__(self, folder: Path) -> None:
        settings = {"network.dns.disabled": True, "network.proxy.type": 0, "network.trr.mode": 5,
                    "network.connectivity-service.enabled": False, "general.smoothScroll": False,
                    "dom.w3c_touch_events.enabled": 1, "ui.useOverlayScrollbars": 1}
        (folder / "user.js").write_text("".join(f'user_pref("{name}", {json.dumps(value)});\n'
                                                for name, value in settings.items()))
        super().__init__(folder, [shutil.which("firefox-esr") or "firefox", "--headless", "--no-remote",
                                  "--profile", str(folder), "--remote-debugging-port", "0", "about:blank"])

    def start(self) -> None:
        self.connection = self.connect()
        self.connection.call("session.new", {"capabilities": {}})
        self.tab = self.connection.call("browsingContext.create", {"type": "tab"})["context"]

    def call(self, method: str, **params: Any) -> Any:
        return self.connection.call(method, {"context": self.tab, **params})

    def open(self, url: str, width: int, height: int) -> None:
        self.call("browsingContext.navigate", url="about:blank", wait="complete")
        self.call("browsingContext.setViewport", viewport={"width": width, "height": height})
        self.call("browsingContext.navigate", url=url, wait="complete")

    def reload(self) -> None:
        self.call("browsingContext.reload", wait="complete")

    def evaluate(self, expression: str) -> Any:
        call = {"expression": expression, "awaitPromise": True, "target": {"context": self.tab}}
        return self.connection.call("script.evaluate", call)["result"].get("value")

    def act(self, sources: list[dict[str, Any]], held: str = "") -> None:
        if held:
            self.call("input.performActions",
                      actions=[{"type": "key", "id": "keys", "actions": [{"type": "keyDown", "value": KEYS[held][0]}]}])
        self.call("input.performActions", actions=sources)
        self.call("input.releaseActions")

    def point(self, kind: str, steps: Steps) -> None:
        paths = [[{"type": "pointerMove", "x": x, "y": y} for x, y in path] for path in zip(*steps)]
        self.act([{"type": "pointer", "id": f"{kind}{n}", "parameters": {"pointerType": kind}, "actions": [
            path[0], {"type": "pointerDown", "button": 0}, *path[1:], {"type": "pointerUp", "button": 0}]}
            for n, path in enumerate(paths)])

    def mouse(self, points: list[list[int]]) -> None:
        self.point("mouse", [[point] for point in points])

    def touch(self, steps: Steps) -> None:
        self.point("touch", steps)

    def wheel(self, point: list[int], right: int, down: int, count: int, held: str) -> None:
        turn = {"type": "scroll", "x": point[0], "y": point[1], "deltaX": right, "deltaY": down}
        self.act([{"type": "wheel", "id": "wheel", "actions": [turn] * count}], held)

    def press(self, keys: list[str], held: str) -> None:
        strokes = [{"type": kind, "value": KEYS[key][0] if key in KEYS else key}
                   for key in keys for kind in ("keyDown", "keyUp")]
        self.act([{"type": "key", "id": "keys", "actions": strokes}], held)


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        browser = Chromium(Path(folder)) if sys.argv[1] == "chromium" else Firefox(Path(folder))
        try:
            browser.start()
            for line in sys.stdin:
                method, *arguments = json.loads(line)
                try:
                    print(json.dumps({"value": getattr(browser, method)(*arguments)}), flush=True)
                except RuntimeError as error:
                    print(json.dumps({"error": str(error)}), flush=True)
        finally:
            browser.close()


if __name__ == "__main__":
    main()
