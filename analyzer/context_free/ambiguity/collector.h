// Confirms the inputs that the searches propose, and keeps one small example for each conflict.
#pragma once

#include <map>

#include "analyzer/context_free/ambiguity/conflicts.h"
#include "analyzer/context_free/parser/shrink.h"

namespace ambilint {

class Collector {
 public:
  Collector(Workbench& workbench, std::size_t most_examples) : workbench_(workbench), most_examples_(most_examples) {}

  /// Whether the parser finds two trees. They are kept only if the input can be written as text.
  bool offer(const Sentence& sentence, Budget& budget);
  /// For two trees that the parser has built. False if neither their input nor a smaller one can be written as text.
  bool keep(Example found, std::uint64_t steps_to_shrink, Budget& budget);

  [[nodiscard]] Workbench& workbench() { return workbench_; }
  [[nodiscard]] bool has(const ProductionPair& conflict) const { return examples_.contains(conflict); }
  [[nodiscard]] bool full() const { return examples_.size() >= most_examples_; }
  [[nodiscard]] const std::map<ProductionPair, Example>& examples() const { return examples_; }
  /// Whether some tokens had two trees, but no text was found that the lexer cuts into them.
  [[nodiscard]] bool met_unwritable() const { return met_unwritable_; }

 private:
  [[nodiscard]] bool writable(const Word& word, Budget& budget);

  Workbench& workbench_;
  std::size_t most_examples_;
  std::map<ProductionPair, Example> examples_;
  bool met_unwritable_ = false;
};

}  // namespace ambilint
