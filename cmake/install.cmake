# `cmake --install` and `cpack`: the program with its manuals, and the library with its CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# The program writes its own manual page and completions, from its table of options.
add_custom_command(OUTPUT ambilint.1.gz ambilint.bash ambilint.zsh
  COMMAND ambilint --generate man > ambilint.1
  COMMAND gzip -9nf ambilint.1
  COMMAND ambilint --generate bash > ambilint.bash
  COMMAND ambilint --generate zsh > ambilint.zsh
  DEPENDS ambilint)
add_custom_target(manuals ALL DEPENDS ambilint.1.gz ambilint.bash ambilint.zsh)

install(TARGETS ambilint)
install(FILES ${PROJECT_BINARY_DIR}/ambilint.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/ambilint.bash RENAME ambilint
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# Debian's zsh looks in vendor-completions under /usr, and in site-functions under /usr/local.
foreach(folder site-functions vendor-completions)
  install(FILES ${PROJECT_BINARY_DIR}/ambilint.zsh RENAME _ambilint DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ambilint)
set_target_properties(ambilint_analyzer PROPERTIES EXPORT_NAME ambilint)
target_compile_features(ambilint_analyzer INTERFACE cxx_std_20)
install(TARGETS ambilint_analyzer ambilint_automata ambilint_reports EXPORT ambilint-targets
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT ambilint-targets NAMESPACE ambilint:: DESTINATION ${package_folder})
install(FILES analyzer/commands/library/ambilint.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ambilint)
install(FILES reports/report.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ambilint/reports)
write_basic_package_version_file(ambilint-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/ambilint-config.cmake ${PROJECT_BINARY_DIR}/ambilint-config-version.cmake
  DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The ambilint project")
set(CPACK_PACKAGE_DESCRIPTION "Finds the ambiguities and ordering faults of a grammar, or proves that it has none.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, libfmt-dev, libicu-dev, libtomlplusplus-dev")
include(CPack)
