#include "analyzer/readers/grouper/spec_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analyzer/source/source.h"

namespace ambilint {
namespace {

/// `bind` is a table in the square of this.
constexpr std::size_t kMaxOperators = 10'000;
constexpr std::size_t kMaxEntries = 1'000'000'000;
constexpr std::size_t kMaxRejections = 100;
constexpr std::size_t kLongestText = 1'000;

bool is_control(char byte) { return static_cast<unsigned char>(byte) < ' ' || byte == '\x7F'; }

}  // namespace

void SpecBuilder::reject(SourceRange range, std::string message, std::string symbol) {
  if (++rejections_ > kMaxRejections) return;
  reports::Finding& finding = builder_.invalid_declaration(range, std::move(message), std::move(symbol));
  if (rejections_ == kMaxRejections) finding.notes.emplace_back("any later invalid declarations are not shown");
}

void SpecBuilder::spend(std::size_t entries) {
  entries_ += entries;
  if (entries_ > kMaxEntries) {
    throw JobError(fmt::format("the declarations of {} are past the limit of 1,000,000,000 table entries",
                               builder_.sources().file(0).path));
  }
}

void SpecBuilder::check_name(const Operator& added) {
  const std::string& name = added.name;
  if (name.empty() || name == "*" || name == "()" || name == "(" || name == ")") {
    return reject(added.range,
                  fmt::format("`{}` cannot name an operator; choose a word, and give this as `text`", name), name);
  }
  const std::string& text = added.text;
  if (text.empty() || text.front() == ' ' || text.back() == ' ' || text == "(" || text == ")" ||
      text.size() > kLongestText || std::ranges::any_of(text, is_control)) {
    reject(added.range,
           fmt::format("the text of `{}` must be 1 to 1,000 bytes on one line, without a blank at either end, and "
                       "not a lone parenthesis",
                       name),
           name);
  }
}

void SpecBuilder::add_operator(Operator added, std::optional<Direction> associativity, SourceRange definition) {
  if (spec_.operators.size() == kMaxOperators) {
    throw JobError(builder_.sources().file(definition.file).path + " is past the limit of 10,000 operators");
  }
  if (!labels_.try_emplace(added.name, spec_.operators.size()).second) {
    return reject(added.range, fmt::format("the operator `{}` is defined twice", added.name), added.name);
  }
  check_name(added);
  // The model's rules only say where each operator stands in the file.
  Grammar& grammar = builder_.grammar();
  if (grammar.rules.empty()) grammar.entry_points = {builder_.add_helper_rule(std::string(kGrouperRule), {})};
  grammar.rules.push_back({.name = added.name, .range = added.range, .origin = grammar.entry_points.front()});
  builder_.add_production(grammar.rules.size() - 1,
                          Expr::token(builder_.define_token(added.name, added.range), added.range), definition);
  spec_.operators.push_back(std::move(added));
  associativities_.push_back(associativity);
}

void SpecBuilder::set_root(AllowedSet root) {
  if (spec_.root.key) return reject(*root.key, "`root` is already given in another file");
  spec_.root = std::move(root);
}

Label SpecBuilder::find(const AllowedSet::Member& name, std::string_view text) {
  if (const auto known = labels_.find(text); known != labels_.end()) return known->second;
  reject(name.range, fmt::format("there is no operator `{}`{}", text, builder_.suggestion(text, names_)),
         std::string(text));
  return kNone;
}

LabelSet SpecBuilder::labels_of(const Names& members) {
  LabelSet labels(spec_.group() + 1);
  for (const AllowedSet::Member& member : members) {
    std::string_view text = member.text;
    if (text == "*") {
      spend(labels.size() / 8);
      labels.assign(labels.size(), true);
      continue;
    }
    const bool removes = text.size() > 1 && text.starts_with('-') && !labels_.contains(text);
    if (!removes && text.starts_with('-') && labels_.contains(text.substr(1))) {
      reject(member.range,
             fmt::format("this could add `{}` or take out `{}`; rename one of them", text, text.substr(1)));
    }
    if (removes && &member == &members.front()) {
      reject(member.range, fmt::format(R"(there is nothing yet to take `{}` out of; write "*" first)", text.substr(1)));
    }
    if (removes) text.remove_prefix(1);
    if (const Label label = text == "()" ? spec_.group() : find(member, text); label != kNone) labels[label] = !removes;
  }
  return labels;
}

std::vector<Label> SpecBuilder::operators_of(const Names& members) {
  for (const AllowedSet::Member& member : members) {
    if (member.text == "()") reject(member.range, "`bind` is between operators, and `()` is not one");
  }
  const LabelSet labels = labels_of(members);
  std::vector<Label> found;
  for (Label label = 0; label < spec_.group(); ++label) {
    if (labels[label]) found.push_back(label);
  }
  spend(labels.size());
  return found;
}

void SpecBuilder::resolve_sets() {
  for (const auto& [name, label] : labels_) names_.emplace_back(name);
  const auto resolve = [&](AllowedSet& set, bool exists) {
    set.labels = set.key ? labels_of(set.members) : LabelSet(spec_.group() + 1, exists);
  };
  resolve(spec_.root, true);
  const std::size_t count = spec_.operators.size();
  spec_.binds.assign(count * count, Direction::Either);
  for (Label label = 0; label < count; ++label) {
    Operator& resolved = spec_.operators[label];
    resolve(resolved.left, resolved.has_left);
    resolve(resolved.right, resolved.has_right);
    spec_.binds[label * count + label] = associativities_[label].value_or(Direction::Either);
  }
}

void SpecBuilder::add_precedence(const std::vector<Names>& levels, const std::vector<Names>& exceptions) {
  const std::size_t count = spec_.operators.size();
  std::map<Label, std::size_t> level_of;
  for (std::size_t level = 0; level < levels.size(); ++level) {
    for (const AllowedSet::Member& name : levels[level]) {
      const Label label = find(name, name.text);
      if (label == kNone || level_of.try_emplace(label, level).first->second == level) continue;
      reject(name.range, fmt::format("`{}` is already on a tighter level", name.text), name.text);
    }
  }
  spend(count * count);
  std::vector<bool> excepted(count * count);
  for (const Names& row : exceptions) {
    std::vector<Label> labels;
    for (const AllowedSet::Member& name : row) labels.push_back(find(name, name.text));
    std::erase(labels, kNone);
    spend(labels.size() * labels.size());
    for (const Label first : labels) {
      for (const Label second : labels) excepted[first * count + second] = true;
    }
  }
  const std::vector<std::pair<Label, std::size_t>> ranked(level_of.begin(), level_of.end());
  for (const auto& [first, first_level] : ranked) {
    for (const auto& [second, second_level] : ranked) {
      if (excepted[first * count + second]) continue;
      Direction& direction = spec_.binds[first * count + second];
      if (first_level != second_level) {
        direction = first_level < second_level ? Direction::Left : Direction::Right;
      } else if (associativities_[first] == associativities_[second]) {
        direction = associativities_[first].value_or(direction);
      }
    }
  }
}

void SpecBuilder::add_bind(const Names& first, const Names& second, Direction direction) {
  const std::vector<Label> firsts = operators_of(first);
  const std::vector<Label> seconds = operators_of(second);
  spend(firsts.size() * seconds.size());
  for (const Label row : firsts) {
    for (const Label column : seconds) spec_.binds[row * spec_.operators.size() + column] = direction;
  }
}

/// What stands before a token tells whether it has a left operand, so `-` can be both a prefix and an infix. Any other
/// doubt about where one operator ends would make an example mean something else when it is read back.
void SpecBuilder::check_texts() {
  std::map<std::pair<bool, std::string_view>, std::string_view> owners = {{{false, "("}, "("}, {{true, ")"}, ")"}};
  std::set<std::string_view> texts = {"(", ")"};
  for (const Operator& each : spec_.operators) {
    texts.insert(each.text);
    const auto [owner, added] = owners.try_emplace({each.has_left, each.text}, each.name);
    if (added) continue;
    reject(each.range,
           fmt::format("`{}` is written `{}` just as `{}` is, and no input could tell them apart", each.name, each.text,
                       owner->second),
           each.name);
  }
  for (const Operator& each : spec_.operators) {
    const std::string_view text = each.text;
    for (std::size_t blank = text.find(' '); blank < kLongestText; blank = text.find(' ', blank + 1)) {
      const auto owner = owners.find({each.has_left, text.substr(0, blank)});
      if (owner == owners.end()) continue;
      const std::string_view word = text.substr(blank + 1, text.find(' ', blank + 1) - blank - 1);
      if (const auto next = texts.lower_bound(word); next == texts.end() || !next->starts_with(word)) continue;
      reject(each.range,
             fmt::format("the text of `{}` could also be `{}` and then another operator", each.name, owner->second),
             each.name);
      break;
    }
  }
}

void SpecBuilder::finish() {
  if (rejections_ == 0) check_texts();
  const auto is_atom = [](const Operator& each) { return !each.has_left && !each.has_right; };
  if (spec_.operators.empty() && rejections_ == 0 && !builder_.lost_text()) {
    reject({}, "there are no operators; list them under `[operators]`");
  } else if (rejections_ == 0 && !builder_.lost_text() && std::ranges::none_of(spec_.operators, is_atom)) {
    builder_.report("unproductive-rule", reports::Level::Error, spec_.operators.front().range,
                    "no operator is an atom, so no input can be grouped", std::string(kGrouperRule));
  }
  builder_.grammar().kind = GrammarKind::Grouper;
  builder_.grammar().grouper = std::make_shared<const GrouperSpec>(std::move(spec_));
}

}  // namespace ambilint
