// Lark: the main file's rules become the grammar, with the imported rules and the instances of templates that they use.
#include <fmt/core.h>

#include <deque>

#include "analyzer/readers/lark/expansions.h"
#include "analyzer/readers/lark/plain_form.h"
#include "analyzer/readers/lark/terminals.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace lark {
namespace {

/// Templates that feed each other ever larger arguments end here.
constexpr std::size_t kLongestInstanceName = 1'000;
constexpr std::uint64_t kSymbolsOfAllExpansions = 20'000'000;

class ModelBuilder {
 public:
  ModelBuilder(std::span<const FileId> files, Sources& sources)
      : builder_(sources), definitions_(files, sources, builder_), terminals_(definitions_, builder_) {}

  ReadResult build(bool lalr) && {
    Grammar& grammar = builder_.grammar();
    grammar.conventions.ambiguity = reports::Level::Warning;
    grammar.conventions.unused_rule = reports::Level::Note;
    for (const std::string& name : definitions_.main_names()) {
      const Definitions::Entry* entry = definitions_.find(name);
      if (is_rule(entry) && entry->head->parameters.empty()) rule_for(name, *entry, {});
    }
    for (RuleId rule = 0; rule < instances_.size(); ++rule) add_productions(rule);
    if (const RuleId start = builder_.find_rule("start"); start != kNone) grammar.entry_points = {start};
    grammar.lexical = std::make_shared<const LexicalRules>(std::move(terminals_).finish());
    add_generator(lalr);
    return std::move(builder_).finish();
  }

 private:
  /// A token or a rule; or, with neither, the template of that name.
  struct Value {
    std::string name;
    std::optional<Expr> symbol;
  };
  struct Instance {
    const Definitions::Entry* entry;
    std::vector<Value> arguments;
  };

  void add_generator(bool lalr) {
    Grammar& grammar = builder_.grammar();
    PlainForm plain(written_, builder_);
    if (!lalr) {
      grammar.conventions.generator = {.name = "Lark", .method = Generator::Method::Earley};
      if (plain.is_whole()) grammar.plain = std::make_shared<const PlainRules>(std::move(plain).rules());
    } else if (plain.is_whole()) {
      grammar.conventions.generator = {.name = "Lark", .method = Generator::Method::Lr, .refuses_reduce_reduce = true};
      plain.replace_productions();
    } else {
      grammar.conventions.generator = {.name = "Lark", .method = Generator::Method::Earley};
      grammar.unsupported.push_back(
          {.range = grammar.rules[0].range,
           .what = "the LALR parser of a grammar with so many options, or a count of 50 or more",
           .effect = "its conflicts and lost inputs are not reported"});
    }
  }

  static bool is_rule(const Definitions::Entry* entry) {
    return entry != nullptr && entry->head != nullptr && entry->head->kind != Definition::Kind::Declaration &&
           !is_terminal_name(entry->head->name.text);
  }

  RuleId rule_for(const std::string& name, const Definitions::Entry& entry, std::vector<Value> arguments) {
    const RuleId rule = builder_.define_rule(name, entry.head->name.range);
    if (rule == instances_.size()) instances_.push_back({&entry, std::move(arguments)});
    return rule;
  }

  Expr refuse(const Expr& use, const std::string& name, std::string_view fault) {
    if (refused_.insert(use.range).second) {
      builder_.invalid_declaration(use.range, fmt::format("`{}` {}", name, fault), name);
    }
    return Expr::token(builder_.define_token(name, use.range), use.range);
  }

  Value value_of(const Expr& written, ScopeId scope, const Instance& within) {
    if (written.kind == ExprKind::Opaque) return instantiate(written, scope, within);
    if (written.kind == ExprKind::Token) {
      const TokenId token = terminals_.literal(written);
      return {builder_.grammar().tokens[token].name, Expr::token(token, written.range)};
    }
    const std::string_view local = builder_.referenced_name(written);
    for (std::size_t at = 0; at < within.arguments.size(); ++at) {
      if (within.entry->head->parameters[at] == local) return within.arguments[at];
    }
    std::string name = definitions_.global_name(local, scope);
    const Definitions::Entry* entry = definitions_.find(name);
    if (entry == nullptr) definitions_.report_undefined(name, written);
    if (!is_rule(entry)) return {name, Expr::token(terminals_.named(name, written.range), written.range)};
    if (!entry->head->parameters.empty()) return {name};
    return {name, Expr::rule(rule_for(name, *entry, {}), written.range)};
  }

  Value instantiate(const Expr& use, ScopeId scope, const Instance& within) {
    Value used = value_of(use.children[0], scope, within);
    const Definitions::Entry* entry = definitions_.find(used.name);
    const bool is_unread = entry == nullptr || (entry->head == nullptr && !is_terminal_name(used.name));
    if (is_unread && used.symbol->kind == ExprKind::Token) return used;
    if (used.symbol) return {used.name, refuse(use, used.name, "is no template, so it takes no arguments")};
    if (const std::size_t wanted = entry->head->parameters.size(); wanted != use.children.size() - 1) {
      return {used.name, refuse(use, used.name, fmt::format("takes {} argument{}", wanted, wanted == 1 ? "" : "s"))};
    }
    std::vector<Value> arguments;
    std::string name = used.name;
    for (const Expr& argument : std::span(use.children).subspan(1)) {
      arguments.push_back(value_of(argument, scope, within));
      name += (arguments.size() == 1 ? "{" : ",") + arguments.back().name;
    }
    name += '}';
    if (name.size() > kLongestInstanceName || instances_.size() > kMaxProductions) {
      throw JobError(
          fmt::format("the template `{}` is past the limit of 100,000 instances, or of 1,000 characters for "
                      "the arguments of one",
                      used.name));
    }
    return {name, Expr::rule(rule_for(name, *entry, std::move(arguments)), use.range)};
  }

  Expr resolved(const Expr& written, ScopeId scope, const Instance& within) {
    Expr result{.kind = written.kind, .range = written.range, .min = written.min, .max = written.max};
    if (written.kind == ExprKind::Sequence || written.kind == ExprKind::Choice || written.kind == ExprKind::Repeat) {
      for (const Expr& child : written.children) result.children.push_back(resolved(child, scope, within));
      return result;
    }
    const Value value = value_of(written, scope, within);
    result = value.symbol ? *value.symbol : refuse(written, value.name, "is a template, so it needs arguments");
    result.range = written.range;
    return result;
  }

  /// An alternative that is just a rule with a priority is how a file says which reading it wants.
  [[nodiscard]] bool is_chosen_by_priority(const Expr& body, RuleId rule) const {
    return body.kind == ExprKind::Rule && body.id != rule && instances_[body.id].entry->head->priority != 0;
  }

  void add_productions(RuleId rule) {
    const Instance& instance = instances_[rule];
    const auto& alternatives = instance.entry->alternatives;
    Expansions expansions(expansion_budget_);
    const Definition& head = *instance.entry->head;
    std::vector<WrittenRule::Alternative>& written =
        written_.emplace_back(WrittenRule{.keeps_tokens = head.keeps_tokens}).alternatives;
    terminals_.name_literals(*instance.entry);
    std::uint32_t number = 0;
    for (const auto& [alternative, scope] : alternatives) {
      ++number;
      Expr body = resolved(alternative->body, scope, instance);
      const bool chosen = is_chosen_by_priority(body, rule);
      const std::string alias = alternative->alias ? alternative->alias->text : "";
      written.push_back({body, alternative->range, alias});
      const auto outcome =
          alternatives.size() > 1 ? expansions.remove_repeated(body, alias) : Expansions::Outcome::Kept;
      if (outcome == Expansions::Outcome::AllRepeated) continue;
      Grammar& grammar = builder_.grammar();
      const ProductionId id = builder_.add_production(rule, std::move(body), alternative->range);
      Production& production = grammar.productions[id];
      written.back().production = id;
      production.priority = head.priority;
      production.ambiguity_accepted = chosen;
      production.labelled = !alias.empty();
      production.label = production.labelled ? alias : fmt::format("{}.{}", grammar.rules[rule].name, number);
      if (production.labelled) production.label_range = alternative->alias->range;
      if (outcome != Expansions::Outcome::TooMany) continue;
      production.conditional = true;
      grammar.unsupported.push_back({.range = alternative->range,
                                     .rule = rule,
                                     .what = "an alternative with so many optional parts",
                                     .effect = "Lark may merge it with another one, so no example uses it"});
    }
    const std::vector<std::size_t>& extensions = instance.entry->extensions;
    for (std::size_t at = 0; at < extensions.size(); ++at) {
      const auto place = [&](std::size_t index) { return written.begin() + static_cast<std::ptrdiff_t>(index); };
      std::rotate(written.begin(), place(extensions[at]),
                  at + 1 < extensions.size() ? place(extensions[at + 1]) : written.end());
    }
  }

  GrammarBuilder builder_;
  Definitions definitions_;
  Terminals terminals_;
  std::deque<Instance> instances_;    ///< one for each rule
  std::vector<WrittenRule> written_;  ///< likewise
  std::set<SourceRange> refused_;
  automata::Budget expansion_budget_{kSymbolsOfAllExpansions};
};

}  // namespace
}  // namespace lark

ReadResult read_lark(std::span<const FileId> files, Sources& sources, const ParserChoices& parser) {
  return lark::ModelBuilder(files, sources).build(parser.contains("lalr"));
}

}  // namespace ambilint
