include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/eonsim)
install(TARGETS eonsim EXPORT eonsimTargets FILE_SET HEADERS)
install(EXPORT eonsimTargets NAMESPACE eonsim:: DESTINATION ${package_dir})
write_basic_package_version_file(eonsimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/eonsimConfig.cmake cmake/Minizip.cmake cmake/Utf8proc.cmake
              ${PROJECT_BINARY_DIR}/eonsimConfigVersion.cmake DESTINATION ${package_dir})
install(FILES README.md LICENSE CITATION.cff CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

if(TARGET eonsim_command)
  install(TARGETS eonsim_command)
  install(TARGETS eonsim_drivers eonsim_as_library EXPORT eonsimTargets)
  # The program writes these from its own table of flags, so a cross-compiled one goes without.
  if(NOT CMAKE_CROSSCOMPILING)
    add_custom_target(eonsim_manual ALL COMMAND eonsim_command --man > eonsim.1 COMMAND eonsim_command --completion > eonsim.bash
                      BYPRODUCTS eonsim.1 eonsim.bash)
    install(FILES ${PROJECT_BINARY_DIR}/eonsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${PROJECT_BINARY_DIR}/eonsim.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
            RENAME eonsim)
  endif()
endif()
if(TARGET eonsim_mpi)
  install(TARGETS eonsim_mpi DESTINATION ${CMAKE_INSTALL_LIBDIR}/eonsim)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The eonsim developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The library is static, so programs that use it link these themselves.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libabsl-dev, libminizip-dev, libpugixml-dev, libtbb-dev, libutf8proc-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, cmake, g++")
include(CPack)
