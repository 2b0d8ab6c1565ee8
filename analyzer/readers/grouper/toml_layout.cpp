#include "analyzer/readers/grouper/toml_layout.h"

#include <algorithm>

#include "analyzer/source/source.h"

namespace ambilint {
namespace {

/// Just past the string that opens at `begin`.
std::size_t end_of_string(std::string_view text, std::size_t begin) {
  const char quote = text[begin];
  const std::string triple(3, quote);
  const bool multiline = text.substr(begin).starts_with(triple);
  for (std::size_t at = begin + (multiline ? 3 : 1); at < text.size(); ++at) {
    if (text[at] == '\\' && quote == '"') {
      ++at;
    } else if (multiline && text.substr(at).starts_with(triple)) {
      return std::min(text.size(), text.find_first_not_of(quote, at));
    } else if (!multiline && (text[at] == quote || text[at] == '\n')) {
      return at + 1;
    }
  }
  return text.size();
}

}  // namespace

TomlLayout::TomlLayout(const Sources& sources, FileId file) : file_(file), source_(sources.file(file)) {
  const std::string& text = source_.text;
  first_characters_.push_back(0);
  for (std::uint32_t at = 0; at < text.size(); ++at) {
    if ((text[at] & 0xC0) != 0x80) character_offsets_.push_back(at);
    if (text[at] == '\n') first_characters_.push_back(character_offsets_.size());
  }
  character_offsets_.push_back(text.size());
  first_characters_.push_back(character_offsets_.size());
  scan();
}

void TomlLayout::scan() {
  const std::string_view text = source_.text;
  std::vector<std::size_t> open = {0};  // the depth at each bracket that is open
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char byte = text[at];
    if (byte == '"' || byte == '\'') {
      at = end_of_string(text, at);
      continue;
    }
    if (byte == '#') {
      const std::size_t end = std::min(text.size(), text.find('\n', at));
      comments_.push_back({file_, static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(end)});
      at = end;
      continue;
    }
    if (byte == '.') ++depth;
    if (byte == '[' || byte == '{') open.push_back(++depth);
    if ((byte == ']' || byte == '}') && open.size() > 1) open.pop_back();
    if (byte == ',' || byte == '\n') depth = open.back();
    if (depth > kMaxNesting) throw JobError(source_.path + " is past the limit of 1,000 levels of nesting");
    ++at;
  }
}

std::uint32_t TomlLayout::offset(std::uint32_t line, std::uint32_t column) const {
  if (line == 0) return 0;
  if (line >= first_characters_.size()) return source_.text.size();
  return character_offsets_[std::min(first_characters_[line - 1] + std::max(column, 1U), first_characters_[line]) - 1];
}

}  // namespace ambilint
