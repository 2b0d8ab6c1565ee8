#include "reports/version.h"

namespace ambilint::reports {

std::string_view version() { return AMBILINT_VERSION; }

}  // namespace ambilint::reports
