# The libFuzzer program over the readers. It is a project of its own, since all that it links must be instrumented by
# Clang. `scripts/fuzz` builds and runs it.
cmake_minimum_required(VERSION 3.25)
project(ambilint_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH root)

find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(tomlplusplus REQUIRED)

set(folders automata analyzer/grammar analyzer/hygiene analyzer/lexing analyzer/readers analyzer/source)
list(TRANSFORM folders REPLACE "(.+)" "${root}/\\1/*.cpp")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folders})
list(FILTER sources EXCLUDE REGEX "_test\\.cpp$")

add_executable(fuzz_readers fuzz_readers.cpp ${root}/analyzer/testing/reader_promises.cpp ${sources})
target_include_directories(fuzz_readers PRIVATE ${root})
target_compile_definitions(fuzz_readers PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(fuzz_readers PRIVATE
  -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
# Clang reports libstdc++'s own use of a deprecated function in every `stable_sort`.
target_compile_options(fuzz_readers PRIVATE -Wno-deprecated-declarations)
target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzz_readers PRIVATE Boost::headers fmt::fmt ICU::uc tomlplusplus::tomlplusplus)
