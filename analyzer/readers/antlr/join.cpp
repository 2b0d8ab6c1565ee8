#include "analyzer/readers/antlr/join.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "analyzer/source/source.h"

namespace ambilint::antlr {
namespace {

namespace fs = std::filesystem;

std::optional<std::string> find_grammar(const Sources& sources, FileId from, const std::string& name) {
  for (const std::string_view folder : {"", "imports/", "../"}) {
    for (const std::string_view extension : {".g4", ".G4", ".g"}) {
      std::string path = sources.beside(from, fmt::format("{}{}{}", folder, name, extension));
      if (sources.exists(path)) return path;
    }
  }
  return std::nullopt;
}

/// Looks in a copy of `sources`, so that the files passed over do not become part of the grammar.
std::optional<std::string> parser_beside(Sources sources, FileId lexer) {
  const fs::path path = sources.file(lexer).path;
  const std::string name = path.stem().string();
  std::vector<std::string> candidates = sources.names_beside(lexer);
  std::erase_if(candidates, [](const std::string& file) { return !file.ends_with(".g4") && !file.ends_with(".G4"); });
  candidates.insert(candidates.begin(), name.substr(0, name.rfind("Lexer")) + "Parser.g4");
  for (const std::string& candidate : candidates) {
    std::string beside = sources.beside(lexer, candidate);
    try {
      const FileId id = sources.load(beside);
      if (id == lexer || sources.file(id).text.find(name) == std::string::npos) continue;
      GrammarBuilder scratch(sources);
      File file = read_file(scratch, id, std::nullopt);
      if (file.kind == File::Kind::Parser && file.options["tokenVocab"].text == name) return beside;
    } catch (const JobError&) {
      continue;  // a neighbour that cannot be read is no fault of this grammar
    }
  }
  return std::nullopt;
}

class Joiner {
 public:
  Joiner(Sources& sources, GrammarBuilder& builder) : sources_(sources), builder_(builder) {}

  JoinedGrammar join(std::span<const FileId> files) && {
    for (const FileId file : files) add(file, std::nullopt, 0);
    if (!has_parser_) {
      if (const auto parser = parser_beside(sources_, files.front())) add(sources_.load(*parser), std::nullopt, 0);
    }
    return std::move(joined_);
  }

 private:
  void add(FileId id, std::optional<bool> importer_ignores_case, std::size_t depth) {
    if (!seen_.insert(id).second) return;
    if (depth > kMaxNesting) {
      throw JobError(fmt::format("{} is past the limit of 1,000 levels of imports", sources_.file(id).path));
    }
    File file = read_file(builder_, id, importer_ignores_case);
    if (depth == 0) note_kind(file);
    add_rules(file.parser_rules, joined_.parser_rules);
    add_rules(file.lexer_rules, joined_.lexer_rules);
    joined_.literal_texts.merge(file.literal_texts);
    std::ranges::move(file.declared_tokens, std::back_inserter(joined_.declared_tokens));
    std::ranges::move(file.modes, std::back_inserter(joined_.modes));
    std::ranges::move(file.lexer_members, std::back_inserter(joined_.lexer_members));
    for (const Mention& name : file.imports) {
      if (const auto path = find_grammar(sources_, id, name.text)) {
        add(sources_.load(*path), file.ignores_case, depth + 1);
      } else {
        builder_.invalid_declaration(name.range, fmt::format("there is no `{}.g4` beside this file", name.text),
                                     name.text);
        builder_.give_up(0);
      }
    }
    const auto vocabulary = file.options.find("tokenVocab");
    if (depth > 0 || file.kind == File::Kind::Lexer || vocabulary == file.options.end()) return;
    if (file.kind == File::Kind::Combined) {
      joined_.has_lexer = !joined_.lexer_rules.empty();
      if (joined_.has_lexer) joined_.second_lexer = vocabulary->second;
    }
    add_lexer(id, vocabulary->second);
  }

  void note_kind(const File& file) {
    has_parser_ = has_parser_ || file.kind != File::Kind::Lexer;
    joined_.has_lexer = joined_.has_lexer || file.kind != File::Kind::Parser;
    if (file.kind == File::Kind::Combined) {
      joined_.literals_make_tokens = true;
      joined_.ignores_case = file.ignores_case;
    }
    const auto base = file.options.find("superClass");
    if (file.kind == File::Kind::Lexer && base != file.options.end()) joined_.lexer_base_class = base->second;
  }

  void add_lexer(FileId parser, const Mention& name) {
    if (joined_.has_lexer) return;
    if (const auto path = find_grammar(sources_, parser, name.text)) {
      std::vector<RuleText> own_rules = std::exchange(joined_.parser_rules, {});
      std::map<std::string, FileId> own_names = std::exchange(defined_in_, {});
      add(sources_.load(*path), std::nullopt, 0);
      joined_.vocabulary_rules = std::exchange(joined_.parser_rules, std::move(own_rules));
      defined_in_ = std::move(own_names);
    } else {
      joined_.missing_lexer = name;
    }
  }

  void add_rules(std::vector<RuleText>& rules, std::vector<RuleText>& all) {
    for (RuleText& rule : rules) {
      const auto [earlier, is_new] = defined_in_.try_emplace(rule.name.text, rule.name.range.file);
      if (is_new) {
        all.push_back(std::move(rule));
      } else if (earlier->second == rule.name.range.file) {
        builder_.invalid_declaration(rule.name.range, fmt::format("`{}` is already defined", rule.name.text),
                                     rule.name.text);
      }
    }
  }

  Sources& sources_;
  GrammarBuilder& builder_;
  JoinedGrammar joined_;
  std::set<FileId> seen_;
  std::map<std::string, FileId> defined_in_;
  bool has_parser_ = false;
};

}  // namespace

JoinedGrammar join_files(std::span<const FileId> files, Sources& sources, GrammarBuilder& builder) {
  return Joiner(sources, builder).join(files);
}

}  // namespace ambilint::antlr
