# Writes a source file that defines embedded_files() from the named files under `folder`.
function(eonsim_embed output folder)
  set(entries "")
  foreach(name IN LISTS ARGN)
    file(READ ${folder}/${name} text)
    string(APPEND entries "      {\"${name}\", R\"data(${text})data\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
  endforeach()
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "eonsim/formats/networks/embedded.h"

std::span<const eonsim::EmbeddedFile> eonsim::embedded_files() {
  static constexpr EmbeddedFile kFiles[] = {
@entries@  };
  return kFiles;
}
]])
endfunction()
