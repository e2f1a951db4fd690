# The command, the library with its public headers, and the Debian package of these.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/selsp)

install(TARGETS selsp)
install(TARGETS selsp_library EXPORT selsp FILE_SET HEADERS
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT selsp NAMESPACE selsp:: FILE selsp-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(selsp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/selsp-config-version.cmake DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/third_party/NOTICES.md
        DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/third_party/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
foreach(folder plants studies tutorial examples)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/experiments/${folder} DESTINATION ${CMAKE_INSTALL_DATADIR}/selsp)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The selsp developers")
set(CPACK_PACKAGE_DESCRIPTION "The selsp command, its C++ library and its CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
