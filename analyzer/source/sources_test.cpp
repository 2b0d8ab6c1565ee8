#include "analyzer/source/sources.h"

#include <doctest/doctest.h>

#include "analyzer/source/encoding.h"
#include "analyzer/source/limits.h"

namespace ambilint {
namespace {

const std::string kText = "größe ::= “a”\n\t| b\n";

std::string with_line_ends(std::string_view text, std::string_view line_end) {
  std::string result;
  for (const char& byte : text) result += byte == '\n' ? line_end : std::string_view(&byte, 1);
  return result;
}

/// `text` in every encoding, with and without a byte-order mark, and with every line end.
std::vector<std::string> ways_to_save(std::string_view text) {
  std::vector<std::string> ways;
  for (const Encoding encoding :
       {Encoding::Utf8, Encoding::Utf16LittleEndian, Encoding::Utf16BigEndian, Encoding::Windows1252}) {
    for (const std::string mark : {"", "\uFEFF"}) {
      for (const std::string_view line_end : {"\n", "\r\n", "\r"}) {
        if (const auto bytes = encode(mark + with_line_ends(text, line_end), encoding)) ways.push_back(*bytes);
      }
    }
  }
  return ways;
}

SourceFile loaded(std::string bytes) {
  Sources sources(Overlay{{"a", std::move(bytes)}});
  return sources.file(sources.load("a"));
}

TEST_CASE("every way to save a text decodes to that text") {
  const std::vector<std::string> ways = ways_to_save(kText);
  CHECK(ways.size() == 21);
  for (const std::string& bytes : ways) {
    CHECK(loaded(bytes).text == kText);
    CHECK_FALSE(loaded(bytes).binary);
  }
  CHECK(loaded("caf\xE9 \x80").text == "café €");
  CHECK(loaded("é é \x93").text == "é é “");
  CHECK(loaded(std::string("\xFF\xFE\x3D\xD8\x00\xDE\x3D\xD8\x61\x00\x62", 11)).text == "😀\uFFFDa\uFFFD");
}

TEST_CASE("an edit changes nothing but its place") {
  const std::vector<reports::Edit> edits = {
      {{"a", 2, 4, 2, 5}, "ü\n| c"}, {{"a", 1, 6, 1, 6}, "2"}, {{"a", 3, 1, 3, 1}, "d"}};
  const std::vector<std::string> before = ways_to_save(kText);
  const std::vector<std::string> after = ways_to_save("größe2 ::= “a”\n\t| ü\n| c\nd");
  for (std::size_t way = 0; way < before.size(); ++way) CHECK(apply_edits(before[way], edits) == after[way]);
  const reports::Edit arrow{{"a", 1, 1, 1, 1}, "←"};
  CHECK_FALSE(apply_edits("caf\xE9", {&arrow, 1}));
}

TEST_CASE("columns count characters, however long the line") {
  std::string text = "x\n";
  for (int count = 0; count < 1000; ++count) text += "€";
  Sources sources(Overlay{{"a", text}});
  const FileId file = sources.load("a");
  for (std::uint32_t count = 0; count <= 1000; ++count) {
    CHECK(sources.locate({file, 0, 2 + (3 * count)}) == reports::Location{"a", 1, 1, 2, count + 1});
  }
}

TEST_CASE("a file is read once, however its path is spelled") {
  Sources sources(Overlay{{"dir/a", "a"}, {"b", "b"}});
  const FileId file = sources.load("dir/a");
  CHECK(sources.load("./dir/a") == file);
  CHECK(sources.beside(file, "../b") == "b");
  CHECK(sources.exists("./b"));
  CHECK_FALSE(sources.exists("c"));
}

TEST_CASE("a hidden disk has no files") {
  CHECK(Sources().exists("CMakeLists.txt"));
  Sources sources({}, Sources::Disk::Hidden);
  CHECK_FALSE(sources.exists("CMakeLists.txt"));
  CHECK_THROWS_AS(sources.load("CMakeLists.txt"), JobError);
}

TEST_CASE("what cannot be read is refused with the cause") {
  CHECK_THROWS_WITH_AS(Sources().load("no-such-file"), doctest::Contains("No such file"), JobError);
  CHECK_THROWS_WITH_AS(Sources().load("analyzer"), doctest::Contains("directory"), JobError);
  CHECK_THROWS_WITH_AS(loaded(std::string(kMaxFileBytes + 1, ' ')), doctest::Contains("16 MiB"), JobError);
  CHECK(loaded(std::string("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0>\0", 20)).binary);
}

}  // namespace
}  // namespace ambilint
