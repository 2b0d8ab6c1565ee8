#include "analyzer/commands/check/cause_translation.h"

#include <algorithm>
#include <cctype>
#include <deque>
#include <utility>

#include "analyzer/context_free/context_free.h"
#include "analyzer/peg/peg.h"

namespace ambilint {
namespace {

constexpr double kLikenessOfAnEdit = 0.5;
constexpr std::size_t kMostPartsWeighed = 200;
constexpr std::size_t kMostWordings = 1'000;
/// A name among the first words may be a fixed word too, as `token` is in "lost to the token X".
constexpr std::size_t kBytesOfFixedWords = 28;
constexpr std::string_view kAgainst = " <> ";

bool is_in_name(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_' || byte == '-' || (byte & 0x80) != 0;
}

bool is_boundary(std::string_view text, std::size_t at) {
  return at == 0 || at == text.size() || !is_in_name(text[at - 1]) || !is_in_name(text[at]);
}

/// Two rivals stand in the order of their keys, which new names may turn round. `cause` may begin with "word: ".
std::string with_rivals_sorted(const std::string& cause) {
  const std::size_t middle = cause.find(kAgainst);
  if (middle == std::string::npos) return cause;
  const std::size_t blank = cause.find(' ');
  const std::size_t begin = blank > 0 && blank < middle && cause[blank - 1] == ':' ? blank + 1 : 0;
  const std::string first = cause.substr(begin, middle - begin);
  const std::string second = cause.substr(middle + kAgainst.size());
  return cause.substr(0, begin) + std::min(first, second) + std::string(kAgainst) + std::max(first, second);
}

}  // namespace

struct CauseTranslation::Part {
  std::string key;
  SourceRange range;
  Words words;
  std::string label;  ///< empty unless the author wrote one
  SourceRange label_range;
  bool is_kept = false;
  bool is_edited = false;
};

CauseTranslation::PartsByRule CauseTranslation::parts_of(const CheckContext& context) {
  const Grammar& grammar = context.grammar;
  if (grammar.kind == GrammarKind::Peg) return peg_parts_of(context);
  PartsByRule parts;
  for (ProductionId id = 0; id < grammar.productions.size(); ++id) {
    const Production& production = grammar.productions[id];
    if (production.origin != kNone) continue;
    const Rule& rule = grammar.rules[production.rule];
    parts[rule.helper ? "" : rule.name].push_back(
        {production_cause(grammar, id), production.range, words_of(grammar, production.body),
         production.labelled ? production.label : "", production.label_range});
  }
  return parts;
}

CauseTranslation::PartsByRule CauseTranslation::peg_parts_of(const CheckContext& context) {
  const Grammar& grammar = context.grammar;
  std::multimap<std::pair<FileId, std::uint32_t>, std::pair<std::uint32_t, std::string>> words;
  for (const Production& production : grammar.productions) {
    if (production.origin != kNone) continue;
    for_each_expr(production.body, [&](const Expr& expr) {
      std::string word = word_for(grammar, expr);
      if (!word.empty()) words.insert({{expr.range.file, expr.range.begin}, {expr.range.end, std::move(word)}});
    });
  }
  PartsByRule parts;
  for (PegPart& found : peg_parts(context)) {
    const SourceRange range = found.range;
    Part part = {.key = std::move(found.cause), .range = range, .label_range = range};
    const auto end = words.lower_bound({range.file, std::max(range.begin, range.end)});
    for (auto word = words.lower_bound({range.file, range.begin}); word != end; ++word) {
      if (word->second.first <= range.end) part.words.push_back(word->second.second);
    }
    parts[grammar.rules[found.rule].name].push_back(std::move(part));
  }
  return parts;
}

CauseTranslation::CauseTranslation(const CheckContext& old, const CheckContext& now)
    : renaming_(find_renaming(old.grammar, now.grammar)) {
  PartsByRule new_parts = parts_of(now);
  for (auto& [rule, parts] : parts_of(old)) {
    for (Part& part : parts) {
      for (std::string& word : part.words) word = new_name(word);
    }
    pair_parts(parts, new_parts[new_name(rule)]);
  }
  for (const auto& [rule, parts] : new_parts) {
    for (const Part& part : parts) {
      const bool is_new = !part.is_kept && !part.is_edited;
      places_.emplace_back(now.sources.locate(part.range), is_new);
      if (part.label_range != part.range) places_.emplace_back(now.sources.locate(part.label_range), is_new);
    }
  }
}

CauseTranslation::CauseTranslation(const CheckContext& now) {
  if (now.grammar.kind != GrammarKind::ContextFree) return;
  for (ProductionId id = 0; id < now.grammar.productions.size(); ++id) {
    if (now.grammar.productions[id].origin != kNone) continue;
    keys_[production_key(now.grammar, id)][production_cause(now.grammar, id)] = true;
  }
}

void CauseTranslation::pair_parts(std::vector<Part>& old, std::vector<Part>& now) {
  std::map<Words, std::deque<Part*>> by_words;
  for (Part& part : now) by_words[part.words].push_back(&part);
  std::vector<const Part*> edited;
  for (const Part& part : old) {
    Wordings& wordings = keys_[part.key];
    std::deque<Part*>& same = by_words[part.words];
    if (same.empty()) {
      edited.push_back(&part);
      continue;
    }
    // Of alternatives that read alike, the label tells which is which, or else the order.
    auto partner = std::ranges::find(same, part.label, &Part::label);
    if (partner == same.end()) partner = same.begin();
    (*partner)->is_kept = true;
    wordings[(*partner)->key] = true;
    same.erase(partner);
  }
  edited.resize(std::min(edited.size(), kMostPartsWeighed));
  std::size_t weighed = 0;
  for (Part& part : now) {
    if (part.is_kept || weighed++ >= kMostPartsWeighed) continue;
    for (const Part* before : edited) {
      const bool has_its_label = !part.label.empty() && part.label == before->label;
      if (!has_its_label && likeness_of(before->words, part.words) < kLikenessOfAnEdit) continue;
      part.is_edited = true;
      keys_[before->key].emplace(part.key, false);
    }
  }
}

CauseTranslation::Wordings CauseTranslation::translate(const std::string& cause) const {
  if (keys_.empty() && renaming_.empty()) return {{cause, true}};
  const std::string_view text = cause;
  Wordings wordings = {{"", true}};
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    // The longest key or name that begins here, or else one word.
    Wordings next;
    for (end = text.size(); end > at; --end) {
      if (!is_boundary(text, end)) continue;
      const std::string piece(text.substr(at, end - at));
      if (const auto key = keys_.find(piece); key != keys_.end()) {
        next = key->second;
        break;
      }
      if (const auto name = renaming_.find(piece); name != renaming_.end()) {
        next = {{name->second, true}};
        if (end <= kBytesOfFixedWords) next.emplace(piece, true);
        break;
      }
    }
    if (end == at) {
      for (++end; !is_boundary(text, end);) ++end;
      next = {{cause.substr(at, end - at), true}};
    }
    Wordings longer;
    for (const auto& [before, was_exact] : wordings) {
      for (const auto& [piece, is_exact] : next) {
        if (longer.size() < kMostWordings) longer.emplace(before + piece, was_exact && is_exact);
      }
    }
    wordings = std::move(longer);
  }
  Wordings sorted;
  for (const auto& [wording, is_exact] : wordings) sorted[with_rivals_sorted(wording)] |= is_exact;
  return sorted;
}

bool CauseTranslation::is_new(const reports::Location& place) const {
  const auto begin = [](const reports::Location& at) { return std::pair(at.line, at.column); };
  const auto end = [](const reports::Location& at) { return std::pair(at.end_line, at.end_column); };
  const auto holds = [&](const reports::Location& outer, const reports::Location& inner) {
    return begin(outer) <= begin(inner) && end(inner) <= end(outer) && outer.path == inner.path;
  };
  const std::pair<reports::Location, bool>* innermost = nullptr;
  for (const auto& part : places_) {
    if (holds(part.first, place) && (innermost == nullptr || holds(innermost->first, part.first))) innermost = &part;
  }
  return innermost != nullptr && innermost->second;
}

std::string CauseTranslation::new_name(const std::string& old) const {
  const auto found = renaming_.find(old);
  return found == renaming_.end() ? old : found->second;
}

std::string CauseTranslation::old_name(const std::string& now) const {
  const auto found = std::ranges::find(renaming_, now, &Renaming::value_type::second);
  return found == renaming_.end() ? now : found->first;
}

}  // namespace ambilint
