"""Headless Chromium, driven over its DevTools pipe."""

import json
import os
import subprocess
from pathlib import Path

from harness import Json


class Browser:
    def __init__(self, profile: Path) -> None:
        commands, self.commands = os.pipe()
        self.answers, answers = os.pipe()
        # Chromium reads on descriptor 3 and writes on 4. No name need resolve.
        launch = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", "chromium", "--headless"]
        options = ["--remote-debugging-pipe", "--disable-gpu", "--disable-background-networking"]
        options += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={profile}", "about:blank"]
        if os.geteuid() == 0:
            options.append("--no-sandbox")  # the sandbox cannot run as root
        self.process = subprocess.Popen(launch + options, stdin=commands, stdout=answers)
        os.close(commands)
        os.close(answers)
        self.unread = b""
        self.events: list[Json] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        self.call("Page.enable")
        self.call("Network.enable")

    def close(self) -> None:
        os.close(self.commands)  # at which Chromium exits
        self.process.wait()
        os.close(self.answers)

    def receive(self) -> Json:
        while b"\0" not in self.unread:
            chunk = os.read(self.answers, 1 << 16)
            assert chunk, "Chromium has exited"
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def call(self, method: str, **parameters: Json) -> Json:
        os.write(
            self.commands, json.dumps({"id": 1, "method": method, "params": parameters} | self.session).encode() + b"\0"
        )
        while "id" not in (message := self.receive()):
            pass
        assert "result" in message, message
        return message["result"]

    def events_named(self, method: str) -> list[Json]:
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, page: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        while not self.events_named("Page.loadEventFired"):
            self.receive()

    def evaluate(self, expression: str) -> Json:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def prefer(self, color_scheme: str) -> None:
        self.call("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": color_scheme}])

    def press(self, key: str) -> None:
        code = {"Tab": 9, "Enter": 13}[key]
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, windowsVirtualKeyCode=code, text=chr(code))
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)
