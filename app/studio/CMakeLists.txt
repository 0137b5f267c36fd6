file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(tessera_studio STATIC ${sources})
target_link_libraries(tessera_studio PUBLIC tessera_editor tessera_viz tessera::remote Threads::Threads PRIVATE tessera::cdpp Qt6::Svg Qt6::DBus)
tessera_configure_qt_target(tessera_studio)
tessera_optimize_lightly(tessera_studio -Og)

file(GLOB_RECURSE resources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/*)
qt_add_resources(tessera_studio tessera_resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${resources})

file(GLOB_RECURSE shipped CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/models/* ${PROJECT_SOURCE_DIR}/docs/*)
qt_add_resources(tessera_studio tessera_shipped PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${shipped} ${PROJECT_SOURCE_DIR}/README.md)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/.rcc/qrc_tessera_shipped.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

add_executable(tessera-studio main.cpp)
target_link_libraries(tessera-studio PRIVATE tessera_studio)
target_compile_definitions(tessera-studio PRIVATE TESSERA_VERSION="${PROJECT_VERSION}")
tessera_configure_target(tessera-studio)
