cmake_minimum_required(VERSION 3.25)
project(ambilint VERSION 0.1.0 DESCRIPTION "Static analyzer for grammars" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

option(AMBILINT_TESTS "Build the tests" OFF)
option(AMBILINT_WERROR "Treat warnings as errors" OFF)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${AMBILINT_WERROR}>:-Werror>)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)

# A library of every source under `folder`, less its tests and what matches `except`.
function(ambilint_library name folder except)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "_test\\.cpp$|${except}")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} PUBLIC fmt::fmt)
  # With CMAKE_UNITY_BUILD, each folder is compiled as one file.
  set_target_properties(${name} PROPERTIES
    UNITY_BUILD_MODE GROUP UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH parent)
    cmake_path(RELATIVE_PATH parent BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${parent} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Writes embedded/`name`.inc: the files that follow, as string literals with commas between them.
function(ambilint_embed name)
  set(literals "")
  foreach(path IN LISTS ARGN)
    file(READ ${path} text)
    string(APPEND literals "${comma}R\"embedded(${text})embedded\"")
    set(comma ",\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "@literals@\n" @ONLY)
endfunction()

ambilint_library(ambilint_automata automata "^$")
target_link_libraries(ambilint_automata PRIVATE $<BUILD_INTERFACE:Boost::headers> ICU::uc)

ambilint_library(ambilint_reports reports "^$")
target_link_libraries(ambilint_reports PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_include_directories(ambilint_reports PRIVATE ${PROJECT_BINARY_DIR})
target_compile_definitions(ambilint_reports PRIVATE AMBILINT_VERSION="${PROJECT_VERSION}")
file(GLOB rule_pages CONFIGURE_DEPENDS docs/rules/*.md)
ambilint_embed(rule_pages ${rule_pages})
ambilint_embed(style_sheet ${PROJECT_SOURCE_DIR}/reports/html.css)

ambilint_library(ambilint_analyzer analyzer "/analyzer/(cli|testing)/")
target_link_libraries(ambilint_analyzer
  PUBLIC ambilint_automata ambilint_reports
  PRIVATE ICU::uc Threads::Threads tomlplusplus::tomlplusplus)

ambilint_library(ambilint_cli analyzer/cli "/main\\.cpp$")
target_link_libraries(ambilint_cli
  PUBLIC ambilint_analyzer
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json spdlog::spdlog Threads::Threads tomlplusplus::tomlplusplus)

add_executable(ambilint analyzer/cli/main.cpp)
target_link_libraries(ambilint PRIVATE ambilint_cli)
set_target_properties(ambilint PROPERTIES UNITY_BUILD OFF)

include(cmake/install.cmake)

if(AMBILINT_TESTS)
  enable_testing()
  find_package(doctest REQUIRED)
  ambilint_library(ambilint_testing analyzer/testing "^$")
  # It must be the first in its file to include doctest.
  set_source_files_properties(analyzer/testing/test_main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(ambilint_testing PUBLIC ambilint_analyzer doctest::doctest)
  target_compile_definitions(ambilint_testing PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

  # One test program a folder, named after it: `peg_test` runs every *_test.cpp under analyzer/peg.
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
    analyzer/*_test.cpp automata/*_test.cpp reports/*_test.cpp)
  foreach(test IN LISTS tests)
    string(REGEX REPLACE "^(analyzer/)?([a-z_]+)/.*" "\\2" name ${test})
    if(NOT TARGET ${name}_test)
      add_executable(${name}_test)
      target_link_libraries(${name}_test PRIVATE ambilint_testing ambilint_cli nlohmann_json::nlohmann_json)
      target_compile_options(${name}_test PRIVATE -O0)  # they take longer to optimise than to run
      set_target_properties(${name}_test PROPERTIES UNITY_BUILD OFF)
      add_test(NAME ${name}_test COMMAND ${name}_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    endif()
    target_sources(${name}_test PRIVATE ${test})
  endforeach()

  # The tests of the whole program are in Python. The system's own interpreter sees Debian's packages.
  find_program(AMBILINT_PYTHON python3 HINTS /usr/bin REQUIRED)
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS analyzer/*_test.py reports/*_test.py scripts/*_test.py)
  foreach(test IN LISTS tests)
    string(REGEX REPLACE ".*/(.*)_test\\.py" "\\1" name ${test})
    add_test(NAME ${name} COMMAND ${AMBILINT_PYTHON} -B ${test} -v WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_property(TEST ${name} PROPERTY ENVIRONMENT
      AMBILINT=$<TARGET_FILE:ambilint> PYTHONPATH=${PROJECT_SOURCE_DIR}/analyzer/testing)
  endforeach()
endif()
