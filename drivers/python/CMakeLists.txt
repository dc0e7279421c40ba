execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(eonsim_python NB_SUPPRESS_WARNINGS NB_DOMAIN eonsim ${sources})
eonsim_target(eonsim_python)
set_target_properties(eonsim_python PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 OUTPUT_NAME _core)
target_include_directories(eonsim_python PRIVATE ..)
target_link_libraries(eonsim_python PRIVATE eonsim_drivers absl::strings)
target_link_options(eonsim_python PRIVATE LINKER:--exclude-libs,ALL)
# static_objects.cpp stands in for these functions of the C++ runtime.
foreach(function __cxa_atexit __cxa_guard_acquire __cxa_guard_release __cxa_guard_abort)
  target_link_options(eonsim_python PRIVATE LINKER:--wrap=${function})
endforeach()

# The build folder gets a whole package, for the tests and for the stub's generator.
set(package ${PROJECT_BINARY_DIR}/python/eonsim)
set_target_properties(eonsim_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/eonsim eonsim/*.py eonsim/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/eonsim/${module} ${package}/${module} SYMBOLIC COPY_ON_ERROR)
endforeach()
# The generator imports the module, which it cannot do without the sanitizers' runtime.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  nanobind_add_stub(eonsim_python_stub MODULE _core OUTPUT ${package}/_core.pyi PYTHON_PATH ${package} DEPENDS eonsim_python)
endif()

if(SKBUILD)
  # The systems that a wheel is for have an older C++ library than GCC 16's.
  target_link_options(eonsim_python PRIVATE -static-libstdc++)
  target_link_options(eonsim_command PRIVATE -static-libstdc++)
  install(TARGETS eonsim_python DESTINATION eonsim)
  install(FILES ${package}/_core.pyi DESTINATION eonsim)
  install(TARGETS eonsim_command DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
