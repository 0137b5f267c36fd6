# The package is put together in the folder `python` of the build.
set(package ${PROJECT_BINARY_DIR}/python/tessera)

pybind11_add_module(tessera_python NO_EXTRAS bindings.cpp)
target_link_libraries(tessera_python PRIVATE tessera::engine)
target_link_options(tessera_python PRIVATE LINKER:--exclude-libs,ALL)
target_compile_definitions(tessera_python PRIVATE TESSERA_VERSION="${PROJECT_VERSION}")
set_target_properties(tessera_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
tessera_configure_target(tessera_python)
tessera_optimize_lightly(tessera_python -O1)

file(GLOB files CONFIGURE_DEPENDS tessera/*.py tessera/*.pyi tessera/py.typed)
foreach(file IN LISTS files)
    cmake_path(GET file FILENAME name)
    add_custom_command(OUTPUT ${package}/${name} COMMAND ${CMAKE_COMMAND} -E copy ${file} ${package}/${name} DEPENDS ${file} VERBATIM)
    list(APPEND copies ${package}/${name})
endforeach()
add_custom_target(python-package ALL DEPENDS tessera_python ${copies})

set(TESSERA_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package is installed, within the prefix")
install(TARGETS tessera_python DESTINATION ${TESSERA_PYTHON_DIR}/tessera COMPONENT python)
install(FILES ${files} DESTINATION ${TESSERA_PYTHON_DIR}/tessera COMPONENT python)
