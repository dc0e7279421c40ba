# The naive reference and the helpers, which the benchmarks and the fuzzer use too.
file(GLOB reference CONFIGURE_DEPENDS reference/*.cpp)
add_library(eonsim_reference STATIC ${reference})
eonsim_target(eonsim_reference)
eonsim_unity(eonsim_reference)
target_compile_options(eonsim_reference PRIVATE $<$<CONFIG:Sanitize>:-O1>)
target_include_directories(eonsim_reference PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(eonsim_reference PUBLIC eonsim PRIVATE ZLIB::ZLIB)

if(EONSIM_FUZZ)
  add_executable(eonsim_fuzz fuzz/fuzz.cpp)
  eonsim_target(eonsim_fuzz)
  target_link_libraries(eonsim_fuzz PRIVATE eonsim_reference -fsanitize=fuzzer)
endif()
if(NOT EONSIM_TESTS)
  return()
endif()

find_package(doctest REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS kernel/*.cpp formats/*.cpp)
add_executable(eonsim_tests main.cpp ${sources})
eonsim_target(eonsim_tests)
eonsim_unity(eonsim_tests)
eonsim_own_unit(formats formats/*.cpp)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(eonsim_tests PRIVATE eonsim_reference doctest::doctest)
target_compile_definitions(eonsim_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS EONSIM_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
# The work is in the library and the reference; optimising the tests would only slow the build.
target_compile_options(eonsim_tests PRIVATE -O0)
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME file)
  string(REPLACE _test.cpp "" name ${file})
  add_test(NAME kernel.${name} COMMAND eonsim_tests --source-file=*/${file})
  # doctest passes when its filter matches nothing.
  set_tests_properties(kernel.${name} PROPERTIES FAIL_REGULAR_EXPRESSION "assertions: +0 ")
endforeach()

set(script_environment "EONSIM=$<TARGET_FILE:eonsim_command>")
set(python_environment "PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/cli")
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  list(APPEND script_environment EONSIM_SANITIZED=1)
  # Python is not built with the sanitizers, so their runtime is loaded first, with the C++ library whose exceptions it
  # intercepts. The interpreter does not free its memory at exit, which is no leak of ours.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so
                  OUTPUT_VARIABLE sanitizer_runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND python_environment "LD_PRELOAD=${sanitizer_runtime}:libstdc++.so.6" ASAN_OPTIONS=detect_leaks=0)
endif()

if(TARGET eonsim_command AND NOT CMAKE_CROSSCOMPILING)
  find_package(Python3 REQUIRED)
  add_library(eonsim_faults MODULE cli/faults.cpp)
  eonsim_target(eonsim_faults)
  set_target_properties(eonsim_faults PROPERTIES PREFIX "" OUTPUT_NAME eonsim-faults)
  target_compile_options(eonsim_faults PRIVATE -fno-sanitize=all)  # it is loaded into gnuplot too
  file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM module)
    string(REPLACE test_ cli. name ${module})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest -v ${module} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${script_environment};FAULTS=$<TARGET_FILE:eonsim_faults>"
                         TIMEOUT 600)
  endforeach()
endif()

if(TARGET eonsim_python AND TARGET eonsim_command)
  file(GLOB scripts CONFIGURE_DEPENDS python/test_*.py)
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM module)
    string(REPLACE test_ python. name ${module})
    add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest -p no:cacheprovider -W error ${script})
    # pytest exits with 5 when an optional library is missing, and the whole file is skipped.
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 5
                         ENVIRONMENT "${script_environment};${python_environment}")
  endforeach()
endif()
