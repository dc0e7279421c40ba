# Debian 12 ships utf8proc without a CMake package.
if(NOT TARGET eonsim::utf8proc)
  find_path(UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)
  find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)
  add_library(eonsim::utf8proc UNKNOWN IMPORTED GLOBAL)
  set_target_properties(eonsim::utf8proc PROPERTIES IMPORTED_LOCATION ${UTF8PROC_LIBRARY}
                                                    INTERFACE_INCLUDE_DIRECTORIES ${UTF8PROC_INCLUDE_DIR})
endif()
