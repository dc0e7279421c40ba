function(eonsim_objects name)
  add_library(${name} OBJECT ${ARGN})
  eonsim_target(${name})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${name} PRIVATE -fno-semantic-interposition)
  target_sources(eonsim PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

add_library(eonsim STATIC)
add_library(eonsim::eonsim ALIAS eonsim)
set_target_properties(eonsim PROPERTIES LINKER_LANGUAGE CXX)
# The public headers stay within C++20, which the programs of earlier releases are built as.
target_compile_features(eonsim PUBLIC cxx_std_20)
target_sources(eonsim PUBLIC FILE_SET HEADERS FILES eonsim/command.h eonsim/eonsim.h eonsim/network.h
                                                    eonsim/plugins.h eonsim/scenario.h)
target_link_libraries(eonsim PUBLIC absl::statusor
                      PRIVATE absl::flat_hash_map absl::str_format absl::strings absl::time pugixml::pugixml TBB::tbb Threads::Threads
                              eonsim::minizip eonsim::utf8proc ZLIB::ZLIB)

# The vector kernels: one source, built once per instruction set.
function(eonsim_isa isa table arch)
  eonsim_objects(eonsim_${isa} eonsim/kernels.cpp)
  target_include_directories(eonsim_${isa} SYSTEM PRIVATE ${XSIMD_INCLUDE_DIR})
  target_compile_definitions(eonsim_${isa} PRIVATE EONSIM_ISA="${isa}" EONSIM_TABLE=${table} $<$<BOOL:${arch}>:EONSIM_ARCH=${arch}>)
  # Always optimised: a library function that is not inlined could be picked by the linker for every CPU.
  target_compile_options(eonsim_${isa} PRIVATE -O3 ${ARGN})
endfunction()

eonsim_isa(scalar kScalarKernels "" -fno-tree-vectorize -fno-tree-slp-vectorize)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  # GCC would move shift counts into vector registers, by way of a slow trip through memory.
  set(no_stv $<$<CXX_COMPILER_ID:GNU>:-mno-stv>)
  eonsim_isa(sse2 kSse2Kernels sse2 -msse2 ${no_stv})
  eonsim_isa(avx2 kAvx2Kernels avx2 -mavx2 -mfma -mbmi -mbmi2 -mlzcnt -mtune=haswell ${no_stv})
  eonsim_isa(avx512 kAvx512Kernels avx512bw -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl -mbmi -mbmi2 ${no_stv})
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  eonsim_isa(neon kNeonKernels neon64)
endif()

include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
file(GLOB networks CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/data ${PROJECT_SOURCE_DIR}/data/*/*.csv)
eonsim_embed(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp ${PROJECT_SOURCE_DIR}/data ${networks})
file(GLOB formats CONFIGURE_DEPENDS eonsim/formats/text/*.cpp eonsim/formats/tables/*.cpp)
list(FILTER formats EXCLUDE REGEX /config.cpp$)
eonsim_objects(eonsim_formats ${formats})
eonsim_unity(eonsim_formats)
target_link_libraries(eonsim_formats PRIVATE absl::strings nlohmann_json::nlohmann_json pugixml::pugixml eonsim::minizip ZLIB::ZLIB)

# This code runs once for a command, or once for a run, and never inside one. Optimising it less halves its time to build.
file(GLOB around_runs CONFIGURE_DEPENDS eonsim/api/*.cpp eonsim/study/*.cpp eonsim/setup/*.cpp eonsim/settings/*.cpp
     eonsim/formats/networks/*.cpp)
eonsim_objects(eonsim_around_runs ${around_runs} eonsim/formats/text/config.cpp ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
eonsim_unity(eonsim_around_runs)
eonsim_own_unit(studies eonsim/api/*.cpp eonsim/study/*.cpp)
target_include_directories(eonsim_around_runs SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
target_link_libraries(eonsim_around_runs PRIVATE absl::flat_hash_map absl::statusor absl::strings Boost::headers nlohmann_json::nlohmann_json TBB::tbb)
target_compile_options(eonsim_around_runs PRIVATE $<$<CONFIG:Release>:-O1>)

file(GLOB core CONFIGURE_DEPENDS eonsim/*/*.cpp eonsim/flows/*/*.cpp eonsim/requests/*/*.cpp)
list(REMOVE_ITEM core ${around_runs})
eonsim_objects(eonsim_core ${core})
target_link_libraries(eonsim_core PRIVATE absl::statusor Boost::headers Eigen3::Eigen TBB::tbb eonsim::utf8proc)
# The tests spend nearly all their time here, and under the sanitizers they would take several times as long.
target_compile_options(eonsim_core PRIVATE $<$<CONFIG:Sanitize>:-O1>)
# Eigen's own vector code would sum in another order on another processor.
target_compile_definitions(eonsim_core PRIVATE EIGEN_DONT_VECTORIZE)

# The inner loops are compiled as one unit, so that calls through the plug-in interfaces are inlined. That gives
# the gain of link-time optimisation, and the installed library still links with any compiler.
eonsim_unity(eonsim_core)
eonsim_own_unit(inner_loops eonsim/flows/allocation/*.cpp eonsim/flows/search/*.cpp eonsim/flows/iterations.cpp
                eonsim/spectrum/*.cpp eonsim/requests/*.cpp eonsim/requests/traffic/*.cpp eonsim/requests/admission/*.cpp
                eonsim/requests/recovery/*.cpp eonsim/requests/learning/*.cpp eonsim/requests/heuristics/catalogue.cpp)
