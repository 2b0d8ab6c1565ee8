// How every JSON document of ours is written. The header is heavy: only the sources that write JSON include it.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace ambilint::reports {

using Json = nlohmann::ordered_json;

/// A byte that is not UTF-8, as a path may hold, becomes U+FFFD.
[[nodiscard]] inline std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace);
}

}  // namespace ambilint::reports
