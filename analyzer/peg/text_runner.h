// What a PEG's parser does with a text, for callers that run thousands of them.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

namespace peg {
class Program;
}

class PegRunner {
 public:
  struct Run {
    std::optional<bool> accepts;  ///< nothing if the steps ran out, or it hangs on what is not modelled
    reports::Tree tree;
    std::uint32_t error_offset = 0;
  };

  explicit PegRunner(const CheckContext& context);
  ~PegRunner();

  /// `entry` is a place in `Grammar::entry_points`.
  [[nodiscard]] Run run(std::string_view text, std::uint32_t entry, automata::Budget& budget) const;

 private:
  std::unique_ptr<peg::Program> program_;
};

}  // namespace ambilint
