#include "analyzer/peg/text_runner.h"

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/parser/interpreter.h"
#include "analyzer/peg/proofs/facts.h"
#include "analyzer/peg/proofs/growth.h"

namespace ambilint {

class PegRunner::Machine {
 public:
  Machine(peg::Program program, automata::Budget& budget)
      : program_(std::move(program)), alphabet_(peg::Alphabet::of(program_, budget)) {
    if (alphabet_) facts_.emplace(program_, *alphabet_, budget);
    if (budget.exhausted()) facts_.reset();
  }

  Run run(std::string_view text, std::uint32_t entry, bool careful, automata::Budget& budget) {
    const std::u32string input = program_.decode(text);
    const peg::NodeId root = program_.root(program_.starts()[entry]);
    peg::Interpreter interpreter(program_, input, budget);
    std::vector<peg::ClassId> word;
    if (!careful && facts_) {
      for (const char32_t character : input) word.push_back(class_of(character));
      interpreter.skip_unless(facts_->may_begin(word));
    }
    const peg::Match match = interpreter.match_whole(root);
    if (match.fails()) {
      const std::size_t offset = program_.encode(input.substr(0, interpreter.farthest())).size();
      return {.accepts = false, .error_offset = static_cast<std::uint32_t>(offset)};
    }
    if (!match.matches()) return {};
    const peg::Parse parse = interpreter.parse(root, 0);
    return budget.exhausted() ? Run() : Run{.accepts = true, .tree = peg::tree_of(program_, parse, input)};
  }

 private:
  peg::ClassId class_of(char32_t character) {
    const auto [known, added] = classes_.try_emplace(character, 0);
    if (!added) return known->second;
    const auto is_alike = [&](peg::ClassId id) {
      for (peg::NodeId node = 0; node < program_.size(); ++node) {
        if (program_[node].kind != peg::NodeKind::Chars) continue;
        const automata::CharSet& chars = *program_[node].chars;
        if (chars.contains(character) != chars.contains(alphabet_->member(id))) return false;
      }
      return true;
    };
    const std::span<const peg::ClassId> all = alphabet_->all();
    if (const auto found = std::ranges::find_if(all, is_alike); found != all.end()) known->second = *found;
    return known->second;
  }

  peg::Program program_;
  std::optional<peg::Alphabet> alphabet_;
  std::optional<peg::Facts> facts_;
  std::map<char32_t, peg::ClassId> classes_;
};

PegRunner::PegRunner(const CheckContext& context) {
  automata::Budget budget = context.budget(peg::kStepsToParse);
  peg::Program program = peg::program_of(context.grammar, budget);
  plain_ = std::make_unique<Machine>(program, budget);
  if (program.assume_code_predicates()) assuming_ = std::make_unique<Machine>(std::move(program), budget);
}

PegRunner::~PegRunner() = default;

PegRunner::Run PegRunner::run(std::string_view text, std::uint32_t entry, bool careful, automata::Budget& budget) {
  Run run = plain_->run(text, entry, careful, budget);
  if (run.accepts || !assuming_ || budget.exhausted()) return run;
  run = assuming_->run(text, entry, careful, budget);
  run.is_conditional = true;
  return run;
}

}  // namespace ambilint
