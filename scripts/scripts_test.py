"""The set-up scripts, in a copy of the project whose slow or privileged tools are stand-ins."""

import shutil
import subprocess
import unittest

from harness import ROOT, FolderTest

# It fails if two builds overlap.
CMAKE = """#!/bin/sh
[ "$1" = --build ] || { echo "$@" > configured; exit 0; }
[ ! -e clash ] || grep -q UNITY_BUILD=OFF configured || exit 1
mkdir building || exit 1
echo built >> builds
echo talk
[ ! -e broken ] || exit 1
printf '#!/bin/sh\\necho "$PWD" "$@"; exit 1\\n' > build/next && chmod +x build/next && mv build/next build/ambilint
rmdir building
"""


class Scripts(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.project = self.folder / "a project"
        shutil.copytree(ROOT / "scripts", self.project / "scripts")
        sources = ("CMakeLists.txt", "analyzer/a.cpp", "automata/a.cpp", "cmake/a", "docs/rules/a.md", "reports/a.cpp")
        self.write({f"a project/{name}": "" for name in sources})
        # Only these tools are on the path, so nothing real can be installed.
        (self.folder / "bin").mkdir()
        for name in "bash chmod dirname env find flock grep mkdir mktemp mv nproc readlink rm rmdir".split():
            (self.folder / "bin" / name).symlink_to(str(shutil.which(name)))
        self.stand_in("cmake", CMAKE)

    def stand_in(self, name: str, script: str) -> None:
        self.write({f"bin/{name}": script})
        (self.folder / "bin" / name).chmod(0o755)

    def start(self, script: str, *arguments: str) -> subprocess.Popen[str]:
        command = [str(self.project / "scripts" / script), *arguments]
        path = {"PATH": str(self.folder / "bin")}
        return subprocess.Popen(
            command, cwd=self.folder, env=path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )

    def finish(self, process: subprocess.Popen[str]) -> tuple[int, str, str]:
        out, err = process.communicate()
        return process.returncode, out, err

    def builds_after_a_run(self) -> int:
        self.assertEqual(self.finish(self.start("ambilint", "g.ebnf"))[:2], (1, f"{self.folder} g.ebnf\n"))
        return self.read("a project/builds").count("built")

    def test_it_builds_only_when_stale(self) -> None:
        self.assertEqual([self.builds_after_a_run(), self.builds_after_a_run()], [1, 1])
        self.write({"a project/analyzer/a.cpp": "edited"})
        self.assertEqual(self.builds_after_a_run(), 2)
        (self.project / "reports" / "a.cpp").unlink()
        self.assertEqual(self.builds_after_a_run(), 3)

    def test_a_folder_that_does_not_compile_as_one_file_is_built_all_the_same(self) -> None:
        self.write({"a project/clash": ""})
        self.assertEqual(self.builds_after_a_run(), 1)

    def test_runs_at_once_take_turns_to_build(self) -> None:
        self.assertEqual([self.finish(process)[0] for process in [self.start("ambilint") for _ in range(4)]], [1] * 4)

    def test_a_failed_build_never_runs_the_old_program(self) -> None:
        self.builds_after_a_run()
        self.write({"a project/analyzer/a.cpp": "edited", "a project/broken": ""})
        for _ in range(2):
            self.assertEqual(self.finish(self.start("ambilint"))[:2], (2, ""))

    def test_only_missing_packages_are_installed_or_named(self) -> None:
        self.stand_in(
            "dpkg-query", '#!/bin/sh\nshift 3; for p; do [ "$p" = libicu-dev ] || echo "$p installed"; done\n'
        )
        status, out, err = self.finish(self.start("ambilint"))
        self.assertEqual((status, out), (2, ""))
        self.assertIn("apt-get install libicu-dev\n", err)

        self.stand_in("apt-get", f'#!/bin/sh\necho "$@" >> "{self.folder}/calls"\n')
        self.stand_in("sudo", '#!/bin/sh\nshift; [ "$1" = true ] || exec "$@"\n')
        self.builds_after_a_run()
        self.assertRegex(self.read("calls"), r"^.* update\n.* install -y --no-install-recommends libicu-dev\n$")


if __name__ == "__main__":
    unittest.main()
