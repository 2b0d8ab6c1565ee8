// The examples of ambiguity, sorted into groups that each have one cause and one cure.
#pragma once

#include <memory>
#include <string_view>

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/ambiguity/unambiguity.h"
#include "analyzer/context_free/findings/token_roles.h"

namespace ambilint {

struct Case {
  std::shared_ptr<const Example> example;
  ProductionPair conflict;
  Cause cause;
  std::string key;
  std::optional<SoftKeyword> keyword;
  std::uint32_t chosen = kNone;  ///< which of the example's trees the generated parser builds, if either
  std::string_view idiom;        ///< why its choice is likely meant; empty if it is not, or there is no such parser
};

struct Group {
  ProductionId culprit = kNone;  ///< in most of the cases
  bool of_keywords = false;      ///< the cases share the list of `Case::keyword`, and nothing else
  std::vector<Case> cases;       ///< the best example first, and one that does harm if any does
};

[[nodiscard]] bool is_about_operators(const Cause& cause);

[[nodiscard]] std::vector<Group> groups_of(const Unambiguity& result, const CheckContext& context,
                                           Workbench& workbench);

}  // namespace ambilint
