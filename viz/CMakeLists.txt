# Debian builds VTK's own Qt module for Qt 5, so vtk_widget hosts VTK instead.
find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel FiltersSources RenderingCore RenderingOpenGL2 glew)
find_library(GVC_LIBRARY gvc REQUIRED)
find_library(CGRAPH_LIBRARY cgraph REQUIRED)
find_path(GRAPHVIZ_INCLUDE_DIR gvc.h PATH_SUFFIXES graphviz REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(tessera_viz STATIC ${sources})
target_link_libraries(tessera_viz PUBLIC tessera::analysis Qt6::Widgets Qt6::OpenGLWidgets Qt6::Charts PRIVATE Qt6::Svg ${VTK_LIBRARIES}
    ${GVC_LIBRARY} ${CGRAPH_LIBRARY})
tessera_configure_qt_target(tessera_viz)
# Graphviz's headers define common words as macros, and GLEW's have to come before Qt's.
set_source_files_properties(diagrams/graph_layout.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(widgets/hosted_render_window.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
target_include_directories(tessera_viz SYSTEM PRIVATE ${GRAPHVIZ_INCLUDE_DIR}/..)
