// ANTLR's parser.
#pragma once

#include "analyzer/context_free/generated/first_viable/walk.h"
#include "analyzer/context_free/parser/workbench.h"

namespace ambilint::first_viable {

class TopDownParser : public GeneratedParser {
 public:
  TopDownParser(const CheckContext& context, Workbench& workbench);

  [[nodiscard]] ParserRun run(const Input& tokens, std::string_view text, std::uint32_t entry, Budget& budget) override;

  /// Built on first use. Null if the steps did not suffice.
  [[nodiscard]] const Decisions* decisions();
  [[nodiscard]] Walk walk_of(std::span<const Symbol> word, std::uint32_t entry, Budget& budget);

 private:
  [[nodiscard]] Derivation tree_of(const Walk& walk, std::span<const Symbol> word) const;

  Workbench& workbench_;
  const Language& language_;
  Budget table_budget_;
  std::unique_ptr<Decisions> decisions_;
};

}  // namespace ambilint::first_viable
