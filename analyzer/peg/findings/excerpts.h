// How messages, causes and edits speak of the parts of a PEG: in the words that its author wrote.
#pragma once

#include "analyzer/peg/parser/unordered.h"
#include "analyzer/source/source.h"

namespace ambilint::peg {

class Excerpts {
 public:
  Excerpts(const Program& program, const Sources& sources) : program_(program), sources_(sources) {}

  /// Without the action and the labels round it.
  [[nodiscard]] SourceRange range(NodeId id) const;
  [[nodiscard]] reports::Location locate(NodeId id) const { return sources_.locate(range(id)); }
  /// On one line.
  [[nodiscard]] std::string text(NodeId id) const { return one_line(id, SIZE_MAX); }
  /// Whether it is the white space that the tool skips by itself.
  [[nodiscard]] bool is_implicit(NodeId id) const;
  /// In backquotes. What is long, or what the author did not write, is described.
  [[nodiscard]] std::string quote(NodeId id) const;
  [[nodiscard]] std::string quote_input(std::u32string_view input) const;
  [[nodiscard]] const std::string& rule_name(NodeId id) const { return program_.name(program_[id].rule); }
  /// Names `id` in a way that survives edits elsewhere.
  [[nodiscard]] std::string cause(NodeId id) const;

  /// The alternative, or the repetition.
  [[nodiscard]] NodeId loser(Site site) const;

 private:
  [[nodiscard]] std::string one_line(NodeId id, std::size_t most) const;

  const Program& program_;
  const Sources& sources_;
};

}  // namespace ambilint::peg
