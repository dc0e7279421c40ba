# Debian ships minizip without a CMake package.
if(NOT TARGET eonsim::minizip)
  find_path(MINIZIP_INCLUDE_DIR minizip/unzip.h REQUIRED)
  find_library(MINIZIP_LIBRARY minizip REQUIRED)
  add_library(eonsim::minizip UNKNOWN IMPORTED GLOBAL)
  set_target_properties(eonsim::minizip PROPERTIES IMPORTED_LOCATION ${MINIZIP_LIBRARY}
                                                   INTERFACE_INCLUDE_DIRECTORIES ${MINIZIP_INCLUDE_DIR})
endif()
