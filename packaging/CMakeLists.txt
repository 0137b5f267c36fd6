# What `cmake --install` puts where. The components are cli, studio, engine, plugin (in engine/plugin) and
# python (in app/python).
include(CMakePackageConfigHelpers)
set(data ${CMAKE_INSTALL_DATADIR})
set(doc ${data}/doc/tessera)
find_program(TESSERA_GZIP gzip REQUIRED)

# All that is installed, without the tests.
add_custom_target(programs)

function(tessera_install_manual source component)
    cmake_path(GET source FILENAME name)
    add_custom_command(OUTPUT ${name}.gz COMMAND ${TESSERA_GZIP} -9nc ${source} > ${name}.gz DEPENDS ${source} VERBATIM)
    add_custom_target(manual-${component} ALL DEPENDS ${name}.gz)
    add_dependencies(programs manual-${component})
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT ${component})
endfunction()

# The command line writes its own manual page and completion, so that they cannot fall behind it.
add_custom_command(OUTPUT tessera.1 tessera.bash
    COMMAND tessera --manual > tessera.1 COMMAND tessera --completion > tessera.bash DEPENDS tessera VERBATIM)
tessera_install_manual(${CMAKE_CURRENT_BINARY_DIR}/tessera.1 cli)
install(TARGETS tessera COMPONENT cli)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tessera.bash DESTINATION ${data}/bash-completion/completions RENAME tessera COMPONENT cli)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/models DESTINATION ${data}/tessera COMPONENT cli)
# The program has these texts built in. The files are for reading and copying.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/resources/modules ${PROJECT_SOURCE_DIR}/resources/include DESTINATION ${data}/tessera COMPONENT cli)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${data}/tessera COMPONENT cli)
install(FILES copyright DESTINATION ${doc} COMPONENT cli)

if(TESSERA_STUDIO)
    tessera_install_manual(${CMAKE_CURRENT_SOURCE_DIR}/desktop/tessera-studio.1 studio)
    install(TARGETS tessera-studio COMPONENT studio)
    add_dependencies(programs tessera-studio)
    install(FILES desktop/tessera-studio.desktop DESTINATION ${data}/applications COMPONENT studio)
    install(FILES desktop/tessera.xml DESTINATION ${data}/mime/packages COMPONENT studio)
    install(FILES desktop/tessera-studio.bash DESTINATION ${data}/bash-completion/completions RENAME tessera-studio COMPONENT studio)
    install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/tessera.svg DESTINATION ${data}/icons/hicolor/scalable/apps COMPONENT studio)
    install(FILES copyright DESTINATION ${doc}-studio COMPONENT studio)
endif()

if(TARGET python-package)
    add_dependencies(programs python-package)
    install(FILES copyright DESTINATION ${data}/doc/python3-tessera COMPONENT python)
endif()

set(layers base language formats model rules simulation recording analysis api)
list(TRANSFORM layers PREPEND tessera_ OUTPUT_VARIABLE libraries)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Tessera)
write_basic_package_version_file(TesseraConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS tessera_engine ${libraries} EXPORT Tessera ARCHIVE COMPONENT engine)
install(EXPORT Tessera NAMESPACE tessera:: FILE TesseraTargets.cmake DESTINATION ${package_dir} COMPONENT engine)
install(FILES TesseraConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/TesseraConfigVersion.cmake DESTINATION ${package_dir} COMPONENT engine)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/engine/api/tessera TYPE INCLUDE COMPONENT engine)
install(CODE "
    cmake_policy(VERSION ${CMAKE_MINIMUM_REQUIRED_VERSION})
    include([[${CMAKE_CURRENT_SOURCE_DIR}/headers/forward.cmake]])
    cmake_path(APPEND CMAKE_INSTALL_PREFIX [[${CMAKE_INSTALL_INCLUDEDIR}]] tessera OUTPUT_VARIABLE headers)
    tessera_install_released_headers([[${PROJECT_SOURCE_DIR}]] [[${CMAKE_CURRENT_BINARY_DIR}/headers]] \"\${headers}\")"
    COMPONENT engine)
install(DIRECTORY sample DESTINATION ${data}/tessera/packaging COMPONENT engine)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/engine/plugin/example DESTINATION ${data}/tessera/engine/plugin COMPONENT engine)
install(FILES copyright DESTINATION ${data}/doc/libtessera-dev COMPONENT engine)

# For bundle/make_bundle.py: the version, and the libraries that the programs load only when they need them.
string(JOIN "\n" bundle ${PROJECT_VERSION} ${TESSERA_GDAL_FILE} ${TESSERA_LLVM_FILE})
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/bundle.txt "${bundle}\n")

include(debs.cmake)
