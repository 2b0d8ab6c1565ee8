#include "analyzer/peg/peg.h"

namespace ambilint {

PegLikeness prove_pegs_alike(const CheckContext& /*old*/, const CheckContext& /*now*/) { return {}; }

}  // namespace ambilint
