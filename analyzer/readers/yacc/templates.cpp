#include "analyzer/readers/yacc/templates.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace ambilint::yacc {
namespace {

/// An argument that grows with each use makes ever longer names.
constexpr std::size_t kLongestInstanceName = 1000;

Symbol named(std::string key, std::vector<Symbol> arguments = {}) {
  return {.key = std::move(key), .arguments = std::move(arguments)};
}

void substitute(Symbol& symbol, std::span<const Symbol> parameters, std::span<const Symbol> arguments) {
  const auto parameter = std::ranges::find(parameters, symbol.key, &Symbol::key);
  if (parameter != parameters.end() && symbol.arguments.empty()) {
    symbol = arguments[parameter - parameters.begin()];
    return;
  }
  for (Symbol& argument : symbol.arguments) substitute(argument, parameters, arguments);
}

}  // namespace

Symbol with_suffixes(Symbol symbol, Scanner& in, Scanner::Nested& nested) {
  while (in.looking_at("?") || in.looking_at("*") || in.looking_at("+")) {
    nested.deepen();
    const char32_t suffix = in.next();
    const SourceRange range = in.range_from(symbol.range.begin);
    std::vector<Symbol> arguments;
    arguments.push_back(std::move(symbol));
    symbol = named(suffix == '?' ? "option" : suffix == '*' ? "list" : "nonempty_list", std::move(arguments));
    symbol.range = range;
  }
  return symbol;
}

Templates::Templates() {
  const Symbol x = named("X");
  const Symbol left = named("L");
  const Symbol right = named("R");
  const auto add = [&](const Symbol& head, const std::vector<std::vector<Symbol>>& bodies) {
    Template& made = templates_[{head.key, head.arguments.size()}] = {head.arguments, {}, true};
    for (const std::vector<Symbol>& body : bodies) made.alternatives.push_back({.symbols = body});
  };
  const Symbol list = named("list", {x});
  const Symbol nonempty = named("nonempty_list", {x});
  const Symbol separated = named("separated_nonempty_list", {left, x});
  add(named("option", {x}), {{}, {x}});
  add(list, {{}, {list, x}});
  add(nonempty, {{x}, {nonempty, x}});
  add(separated, {{x}, {separated, left, x}});
  add(named("separated_list", {left, x}), {{named("option", {separated})}});
  add(named("preceded", {left, x}), {{left, x}});
  add(named("terminated", {x, right}), {{x, right}});
  add(named("delimited", {left, x, right}), {{left, x, right}});
}

void Templates::define(const Symbol& head, std::vector<Alternative> alternatives) {
  templates_[{head.key, head.arguments.size()}] = {head.arguments, std::move(alternatives)};
}

void Templates::expand(YaccFile& file, GrammarBuilder& builder) {
  std::vector<Alternative> added;
  for (std::size_t at = 0; at < file.alternatives.size(); ++at) {
    for (Symbol& symbol : file.alternatives[at].symbols) instantiate(symbol, added, file, builder);
    std::ranges::move(added, std::back_inserter(file.alternatives));
    added.clear();
    if (file.alternatives.size() > kMaxProductions && !instances_.empty())
      throw JobError("the rules with parameters are past the limit of 100,000 productions");
  }
}

void Templates::instantiate(Symbol& use, std::vector<Alternative>& added, YaccFile& file, GrammarBuilder& builder) {
  const auto found = templates_.find({use.key, use.arguments.size()});
  if (found == templates_.end() && use.arguments.empty()) return;
  if (found == templates_.end()) {
    builder.invalid_declaration(
        use.range, fmt::format("there is no rule `{}` with {} parameters", use.key, use.arguments.size()), use.key);
  }
  std::vector<Symbol> arguments = std::exchange(use.arguments, {});
  for (Symbol& argument : arguments) {
    instantiate(argument, added, file, builder);
    use.key += (&argument == &arguments.front() ? "(" : ",") + argument.key;
  }
  if (!arguments.empty()) use.key += ')';
  if (use.key.size() > kLongestInstanceName) throw JobError("a rule with parameters uses itself without end");
  if (!instances_.insert(use.key).second) return;
  file.rule_names.push_back(use);
  if (found == templates_.end()) return;
  for (Alternative alternative : found->second.alternatives) {
    alternative.rule = use;
    if (found->second.is_built_in) alternative.range = use.range;
    for (Symbol& symbol : alternative.symbols) {
      if (found->second.is_built_in) symbol.range = use.range;
      if (found->second.is_built_in && !symbol.arguments.empty()) symbol.arguments.back().range = use.range;
      substitute(symbol, found->second.parameters, arguments);
    }
    added.push_back(std::move(alternative));
  }
}

}  // namespace ambilint::yacc
