#include "analyzer/grouper/split_findings.h"

#include <fmt/format.h>

#include <algorithm>

namespace ambilint::grouper {
namespace {

using reports::Edit;
using Set = SetChange::Set;

constexpr std::size_t kMostLabelsNamed = 12;
constexpr std::size_t kMostLabelsEdited = 100;

std::string list_of(const GrouperSpec& spec, const std::vector<Label>& labels) {
  std::string text;
  for (std::size_t at = 0; at < labels.size(); ++at) {
    if (at == kMostLabelsNamed) return fmt::format("{} and {} more", text, labels.size() - at);
    text += fmt::format("{}`{}`", at == 0 ? "" : at + 1 == labels.size() ? " and " : ", ", spec.name_of(labels[at]));
  }
  return text;
}

std::string_view key_of(const SetChange& change) {
  return change.set == Set::Root ? "root" : change.set == Set::Left ? "left" : "right";
}

std::string describe(const GrouperSpec& spec, const SetChange& change) {
  const std::string set =
      change.set == Set::Root ? "`root`" : fmt::format("`{}` of `{}`", key_of(change), spec.name_of(change.owner));
  const std::string labels = list_of(spec, change.labels);
  return change.adds ? fmt::format("add {} to {}", labels, set) : fmt::format("take {} out of {}", labels, set);
}

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') quoted += '\\';
    quoted += static_cast<unsigned char>(byte) < ' ' ? fmt::format("\\u{:04X}", static_cast<int>(byte))
                                                     : std::string(1, byte);
  }
  return quoted + '"';
}

/// A member that says the opposite is dropped, where that is enough and loses no comment; otherwise one is added.
Edit edit_list(const AllowedSet& set, const SetChange& change, const CheckContext& context) {
  const Sources& sources = context.sources;
  const bool on_one_line = sources.text(set.list).find('\n') == std::string_view::npos;
  std::vector<AllowedSet::Member> kept = set.members;
  const bool begins_with_all = !kept.empty() && kept.front().text == "*";
  const bool has_all = std::ranges::count(kept, "*", &AllowedSet::Member::text) > 0;
  std::vector<std::string> members;
  for (const Label label : change.labels) {
    const std::string name = context.grammar.grouper->name_of(label);
    const std::string opposite = change.adds ? '-' + name : name;
    if (on_one_line && (change.adds ? begins_with_all : !has_all)) {
      std::erase_if(kept, [&](const AllowedSet::Member& member) { return member.text == opposite; });
    } else {
      members.push_back(toml_string(change.adds ? name : '-' + name));
    }
  }
  if (!on_one_line && !kept.empty()) {
    const SourceRange last = kept.back().range;
    return {sources.locate({last.file, last.end, last.end}), fmt::format(", {}", fmt::join(members, ", "))};
  }
  if (!on_one_line) {
    const std::uint32_t inside = set.list.begin + 1;
    return {sources.locate({set.list.file, inside, inside}), fmt::format("{}", fmt::join(members, ", "))};
  }
  std::vector<std::string_view> written;
  written.reserve(kept.size() + members.size());
  for (const AllowedSet::Member& member : kept) written.push_back(sources.text(member.range));
  written.insert(written.end(), members.begin(), members.end());
  return {sources.locate(set.list), fmt::format("[{}]", fmt::join(written, ", "))};
}

std::string message_for(const Breach& breach, const GrouperSpec& spec) {
  const std::string name = spec.name_of(breach.culprit);
  const std::string labels = list_of(spec, breach.labels);
  if (breach.condition == 1) return fmt::format("the right operand of `{}` may not be in parentheses, `()`", name);
  if (breach.condition == 2) return fmt::format("{} may be the right operand of `{}`, but not the root", labels, name);
  return fmt::format("the left operand of `{}` may be in parentheses, but {} may stand there and not be the root", name,
                     labels);
}

}  // namespace

std::optional<reports::Fix> fix_for(const SetChange& change, const CheckContext& context) {
  if (change.labels.size() > kMostLabelsEdited) return std::nullopt;
  const GrouperSpec& spec = *context.grammar.grouper;
  reports::Fix fix{describe(spec, change)};
  const Operator* owner = change.set == Set::Root ? nullptr : &spec.operators[change.owner];
  const AllowedSet& set = owner == nullptr ? spec.root : change.set == Set::Left ? owner->left : owner->right;
  if (set.key || owner == nullptr) {
    if (set.members.size() > kMostLabelsEdited) return std::nullopt;
    fix.edits.push_back(edit_list(set, change, context));
    return fix;
  }
  std::string text = fmt::format(R"({}{} = ["*")", owner->new_key_prefix, key_of(change));
  for (const Label label : change.labels) text += ", " + toml_string('-' + spec.name_of(label));
  fix.edits.push_back({context.sources.locate(owner->new_key_place), text + ']'});
  return fix;
}

reports::Finding finding_for(const Breach& breach, const CheckContext& context) {
  const GrouperSpec& spec = *context.grammar.grouper;
  const Operator& culprit = spec.operators[breach.culprit];
  reports::Finding finding = {.rule = "inconsistent-split",
                              .level = reports::Level::Warning,
                              .message = message_for(breach, spec),
                              .symbol = culprit.name,
                              .location = context.sources.locate(culprit.range),
                              .caption = fmt::format("this breaks condition {} of Definition 3.1", breach.condition),
                              .condition = breach.condition,
                              .causes = {fmt::format("split {}: condition {}", culprit.name, breach.condition)}};
  if (breach.condition != 1) {
    finding.related.push_back({"the root is limited here", context.sources.locate(spec.root.list)});
  }
  std::vector<std::string> ways;
  for (const SetChange& change : breach.mendings) {
    ways.push_back(describe(spec, change));
    if (std::optional<reports::Fix> fix = fix_for(change, context)) finding.fixes.push_back(std::move(*fix));
  }
  finding.notes.push_back(fmt::format("the smallest change that meets the condition: {}", fmt::join(ways, ", or ")));
  return finding;
}

}  // namespace ambilint::grouper
