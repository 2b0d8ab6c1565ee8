"""The .deb and the installed library both run the main job outside the checkout."""

import unittest

from harness import PROGRAM, TESTDATA, FolderTest

BUILD = PROGRAM.parent
LISTS = (TESTDATA / "resolvability" / "lists-sequence.ebnf").read_text()

PROJECT = """cmake_minimum_required(VERSION 3.25)
project(user CXX)
find_package(ambilint 0.1 REQUIRED)
add_executable(user user.cpp)
target_link_libraries(user PRIVATE ambilint::ambilint)
"""

USER = """#include <ambilint/ambilint.h>
#include <cstdio>
int main(int, char** argv) {
  const ambilint::reports::FileReport report = ambilint::check_text(argv[1], "lists.ebnf");
  std::fputs(ambilint::format_report(report, "json").c_str(), stdout);
}
"""


class Install(FolderTest):
    def test_the_deb(self) -> None:
        self.must("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "packages")
        (package,) = (self.folder / "packages").glob("*.deb")
        self.assertIn("libspdlog", self.must("dpkg-deb", "--field", package, "Depends"))
        self.must("dpkg-deb", "--extract", package, "root")
        for path in (
            "man/man1/ambilint.1.gz",
            "bash-completion/completions/ambilint",
            "zsh/vendor-completions/_ambilint",
        ):
            self.assertGreater((self.folder / "root" / "usr" / "share" / path).stat().st_size, 1000)
        self.write({"lists.ebnf": LISTS})
        done = self.tool("root/usr/bin/ambilint", "lists.ebnf")
        self.assertEqual(done.returncode, 1)
        self.assertIn("error[unresolvable-ambiguity]", done.stdout)

    def test_the_library(self) -> None:
        self.must("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        self.write({"CMakeLists.txt": PROJECT, "user.cpp": USER})
        self.must("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}", CMAKE_GENERATOR="Ninja")
        self.must("cmake", "--build", "build")
        report = self.must("build/user", LISTS)
        self.assertIn('"unresolvable-ambiguity"', report)
        self.write({"lists.ebnf": LISTS})
        self.assertEqual(report, self.check("lists.ebnf").out)


if __name__ == "__main__":
    unittest.main()
