cmake_minimum_required(VERSION 4.4)
project(eonsim VERSION 1.1.0 LANGUAGES CXX DESCRIPTION "Fast simulator of elastic optical networks")

if((CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16)
   OR (CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 22))
  message(FATAL_ERROR "eonsim needs GCC 16 or Clang 22, and ${CMAKE_CXX_COMPILER} has version "
                      "${CMAKE_CXX_COMPILER_VERSION}. Name another compiler in CXX, and use a new build folder.")
endif()

option(EONSIM_COMMAND "Build the eonsim command" ${PROJECT_IS_TOP_LEVEL})
option(EONSIM_PYTHON "Build the Python package; needs nanobind" OFF)
option(EONSIM_TESTS "Build the tests" OFF)
option(EONSIM_BENCHMARKS "Build the benchmarks" OFF)
option(EONSIM_MPI "Let sweep, tune and poisson run under mpirun, if MPI is found" ON)
option(EONSIM_WERROR "Treat compiler warnings as errors" OFF)
option(EONSIM_FUZZ "Build the libFuzzer target; needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
# No source uses modules, and CMake would not join sources that it scans for them into one unit.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
include(GNUInstallDirs)

# Everything here is private to our targets: a project that includes this one keeps its own flags.
function(eonsim_target name)
  target_compile_features(${name} PRIVATE cxx_std_23)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/kernel)
  target_compile_definitions(${name} PRIVATE EONSIM_VERSION="${PROJECT_VERSION}")
  # Fused multiply-adds would make results depend on the instruction set.
  target_compile_options(${name} PRIVATE -ffp-contract=off -fno-fast-math -Wall -Wextra -Wpedantic
                                         $<$<BOOL:${EONSIM_WERROR}>:-Werror> $<$<CONFIG:>:-O2>)
  # Debian 12's Abseil and doctest include <ciso646>, which the standard library answers with a #warning.
  target_compile_options(${name} PRIVATE -Wno-cpp)
  # The macros of doctest and Google Benchmark use __COUNTER__.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-c2y-extensions>)
endfunction()

# These checks sit on every use of a pointer, and make up much of the time to build and to test. AddressSanitizer and the
# processor catch nearly all that they would.
add_compile_options($<$<CONFIG:Sanitize>:-fno-sanitize=null,object-size,pointer-overflow,vptr,alignment>)

# Compiles a target's sources as one unit, except those that eonsim_own_unit sets apart. Parsing headers and making
# templates is most of the work, so this cuts the time to build and to lint to a fraction. The price: files of one
# target must not share a private name.
function(eonsim_unity name)
  # The linter and the sanitizers never build in small steps, so they always take a whole target at once.
  if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    return()
  endif()
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${name} SOURCES)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP main)
endfunction()

# Gives the files that match the patterns a unit of their own, which another core can compile.
function(eonsim_own_unit unit)
  file(GLOB sources ${ARGN})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
endfunction()

include(cmake/Dependencies.cmake)
add_subdirectory(kernel)
if(EONSIM_COMMAND)
  add_subdirectory(drivers)
endif()
if(EONSIM_PYTHON)
  add_subdirectory(drivers/python)
endif()
if(EONSIM_TESTS OR EONSIM_BENCHMARKS OR EONSIM_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
if(EONSIM_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  include(cmake/Install.cmake)
endif()
