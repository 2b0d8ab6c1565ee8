# Gives the target ambilint::ambilint. Its libraries are static, so what they link must be found too.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(ICU COMPONENTS uc)
find_dependency(Threads)
find_dependency(tomlplusplus)
include(${CMAKE_CURRENT_LIST_DIR}/ambilint-targets.cmake)
