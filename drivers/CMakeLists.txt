file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp commands/*.cpp experiments/*.cpp report/*.cpp)
add_library(eonsim_drivers STATIC ${sources})
eonsim_target(eonsim_drivers)
eonsim_unity(eonsim_drivers)
set_target_properties(eonsim_drivers PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(eonsim_drivers PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(eonsim_drivers PUBLIC eonsim PRIVATE absl::strings ${CMAKE_DL_LIBS}
                      $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(eonsim_drivers PRIVATE EONSIM_BIN_TO_LIB="${bin_to_lib}")
# Nothing here is hot, and this halves the time to build it.
target_compile_options(eonsim_drivers PRIVATE $<$<CONFIG:Release>:-O1>)

# For users' programs, which find the MPI module by this run path.
add_library(eonsim_as_library INTERFACE)
add_library(eonsim::command ALIAS eonsim_as_library)
set_target_properties(eonsim_as_library PROPERTIES EXPORT_NAME command)
target_link_libraries(eonsim_as_library INTERFACE eonsim_drivers)
target_link_options(eonsim_as_library INTERFACE "$<BUILD_INTERFACE:LINKER:-rpath=${CMAKE_LIBRARY_OUTPUT_DIRECTORY}>"
                    "$<INSTALL_INTERFACE:LINKER:-rpath=$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/eonsim>")

add_executable(eonsim_command main.cpp)
eonsim_target(eonsim_command)
set_target_properties(eonsim_command PROPERTIES OUTPUT_NAME eonsim)
target_link_libraries(eonsim_command PRIVATE eonsim_drivers)

# MPI lives in a module that is loaded only under mpirun, so other runs neither need it nor wait for it.
if(EONSIM_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  add_library(eonsim_mpi MODULE mpi/mpi_cluster.cpp)
  eonsim_target(eonsim_mpi)
  set_target_properties(eonsim_mpi PROPERTIES PREFIX "" OUTPUT_NAME eonsim-mpi)
  target_link_libraries(eonsim_mpi PRIVATE MPI::MPI_CXX)
  add_dependencies(eonsim_command eonsim_mpi)
endif()
