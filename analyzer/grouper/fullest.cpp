#include "analyzer/grouper/fullest.h"

#include "automata/interner.h"

namespace ambilint::grouper {
namespace {

constexpr std::uint32_t kDeepestRandomTree = 12;
constexpr std::size_t kLongestRandomSequence = 30;

bool is_enclosed_in_full(const GrouperSpec& spec, const Setting& setting, Label label) {
  return setting.owner != Setting::Owner::Root && spec.root.labels[label] && spec.admits(setting, spec.group());
}

class RandomWriter {
 public:
  RandomWriter(const GrouperSpec& spec, const std::vector<Label>& usable, automata::Random& random,
               automata::Budget& budget)
      : spec_(spec), usable_(usable), random_(random), budget_(budget) {}

  bool write(const Setting& setting, std::uint32_t operators, std::uint32_t depth) {
    if (depth > kDeepestRandomTree || sequence.size() > kLongestRandomSequence ||
        !budget_.spend(2 + usable_.size() / 4))
      return false;
    const Label label = choose(setting, operators);
    if (label == kNone) return false;
    const Operator& top = spec_.operators[label];
    const bool enclosed = is_enclosed_in_full(spec_, setting, label) &&
                          (!spec_.admits(setting, label) || (operators > 1 && random_.percent(25)));
    const Setting inside = enclosed ? Setting() : setting;
    const std::uint32_t below = std::max(operators, 1U) - 1;
    const std::uint32_t on_left = !top.has_left ? 0 : top.has_right ? random_.below(below + 1) : below;
    if (enclosed) sequence.push_back(kOpen);
    if (top.has_left && !write(inside.left_of(label), on_left, depth + 1)) return false;
    sequence.push_back(label);
    if (top.has_right && !write(inside.right_of(label), below - on_left, depth + 1)) return false;
    if (enclosed) sequence.push_back(kClose);
    return true;
  }

  Sequence sequence;

 private:
  Label choose(const Setting& setting, std::uint32_t operators) {
    std::vector<Label> possible;
    std::vector<Label> only_bare;
    for (const Label label : usable_) {
      if (label == spec_.group()) continue;
      const bool enclosable = is_enclosed_in_full(spec_, setting, label);
      if (!enclosable && !spec_.admits(setting, label)) continue;
      if (operators <= 1) return label;
      possible.push_back(label);
      if (!enclosable && (spec_.operators[label].has_left || spec_.operators[label].has_right))
        only_bare.push_back(label);
    }
    return possible.empty() ? kNone : random_.pick(!only_bare.empty() && random_.percent(60) ? only_bare : possible);
  }

  const GrouperSpec& spec_;
  const std::vector<Label>& usable_;
  automata::Random& random_;
  automata::Budget& budget_;
};

}  // namespace

bool fullest_spellings_never_fork(const GrouperSpec& spec, const std::vector<Label>& usable, automata::Budget& budget) {
  automata::TupleInterner<3> settings;
  const auto reach = [&](const Setting& setting) {
    budget.spend();
    settings.intern({setting.before, setting.after, static_cast<std::uint32_t>(setting.owner)});
  };
  reach({});
  for (std::uint32_t at = 0; at < settings.size() && budget.spend(2 + usable.size() / 8); ++at) {
    const auto [before, after, owner] = settings[at];
    const Setting setting = {before, after, static_cast<Setting::Owner>(owner)};
    const Setting other_way = {
        before, after, setting.owner == Setting::Owner::Before ? Setting::Owner::After : Setting::Owner::Before};
    for (const Label label : usable) {
      if (label == spec.group()) continue;
      const bool enclosed = is_enclosed_in_full(spec, setting, label);
      if (!enclosed && !spec.admits(setting, label)) continue;
      if (setting.bystander() != kNone && spec.admits(other_way, enclosed ? spec.group() : label)) return false;
      if (!enclosed && spec.operators[label].has_left) reach(setting.left_of(label));
      if (!enclosed && spec.operators[label].has_right) reach(setting.right_of(label));
    }
  }
  return !budget.exhausted();
}

std::optional<Sequence> random_sequence(const GrouperSpec& spec, const std::vector<Label>& usable,
                                        std::uint32_t operators, automata::Random& random, automata::Budget& budget) {
  RandomWriter writer(spec, usable, random, budget);
  if (!writer.write({}, operators, 0)) return std::nullopt;
  return std::move(writer.sequence);
}

}  // namespace ambilint::grouper
