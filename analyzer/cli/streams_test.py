"""Manners: terminals, failed writes, signals."""

import os
import pty
import resource
import signal
import subprocess
import unittest
from typing import IO

from harness import FIXABLE_PEG, PROGRAM, UNUSED, FolderTest, environment

ESCAPE = b"\x1b["


class Streams(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.write({"g.ebnf": UNUSED, "report": "earlier"})

    def start(
        self, *arguments: str, out: int | IO[bytes], err: int = subprocess.PIPE, **variables: str
    ) -> subprocess.Popen[bytes]:
        variables = environment(TERM="xterm", **variables)
        process = subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, stdout=out, stderr=err, env=variables)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def terminal(self) -> tuple[int, int]:
        screen, device = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, device)
        return screen, device

    def read_until(self, screen: int, words: bytes) -> bytes:
        shown = b""
        while words not in shown:
            shown += os.read(screen, 4096)
        return shown

    def start_stalled(self, *arguments: str, err: int = subprocess.PIPE) -> subprocess.Popen[bytes]:
        """Returns once the program is waiting for a grammar that never comes."""
        os.mkfifo(self.folder / "slow.ebnf")
        process = self.start("slow.ebnf", *arguments, out=subprocess.DEVNULL, err=err)
        self.enterContext((self.folder / "slow.ebnf").open("wb"))
        return process

    def test_output_goes_to_the_file_and_text_to_the_terminal(self) -> None:
        outcome = self.ambilint("--format", "json", "--output", "report")
        self.assertEqual((outcome.out, self.read("report")), (self.ambilint().out, self.check().out))
        self.assertEqual(self.check("--output", "-"), self.check())

    def test_output_never_replaces_an_input(self) -> None:
        self.assert_refused(self.ambilint("--output", "./g.ebnf"), "overwrite")
        self.assertEqual(self.read("g.ebnf"), UNUSED)

    def test_an_unwritable_output(self) -> None:
        for path in ("missing/report", ".", "/dev/full"):
            self.assert_refused(self.ambilint("--output", path), f"cannot write {path}")

    def test_a_closed_pipe_or_a_full_device(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "wb") as pipe, open("/dev/full", "wb") as full:
            for out in (pipe, full):
                process = self.start(out=out)
                self.assertIn(b"cannot write to standard output", process.communicate()[1])
                self.assertEqual(process.returncode, 2)

    def test_a_write_that_fails_halfway_leaves_the_earlier_file_whole(self) -> None:
        self.check("--baseline", "known.json", "--update-baseline")
        self.write({"g.peg": FIXABLE_PEG})
        before = {path.name: path.read_bytes() for path in self.folder.iterdir()}
        for call in (["--output", "report"], ["--baseline", "known.json", "--update-baseline"], ["--fix"]):
            done = subprocess.run(
                [PROGRAM, *call],
                cwd=self.folder,
                capture_output=True,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)),
            )
            self.assertEqual(done.returncode, 2)
            self.assertIn(b"cannot write", done.stderr)
            self.assertEqual({path.name: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_an_interrupt_leaves_no_trace(self) -> None:
        process = self.start_stalled("--output", "report")
        process.send_signal(signal.SIGTERM)
        self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assertEqual(
            (sorted(os.listdir(self.folder)), self.read("report")), (["g.ebnf", "report", "slow.ebnf"], "earlier")
        )

    def test_a_crash_is_a_status(self) -> None:
        process = self.start_stalled()
        process.send_signal(signal.SIGABRT)
        self.assertIn(b"crashed", process.communicate()[1])
        self.assertEqual(process.returncode, 2)

    def test_slow_work_shows_progress_on_a_terminal(self) -> None:
        screen, device = self.terminal()
        self.start_stalled(err=device)
        self.assertIn(b"checking slow.ebnf [0/1] (1 s)", self.read_until(screen, b" s)"))

    def test_colour(self) -> None:
        self.assertNotIn(ESCAPE, self.ambilint().data)
        for when, no_color, coloured in (
            ("auto", "", True),
            ("auto", "1", False),
            ("never", "", False),
            ("always", "1", True),
        ):
            screen, device = self.terminal()
            self.start("--color", when, out=device, NO_COLOR=no_color).wait()
            self.assertEqual(ESCAPE in self.read_until(screen, b"1 warning."), coloured)


if __name__ == "__main__":
    unittest.main()
