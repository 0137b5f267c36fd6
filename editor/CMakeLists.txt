find_library(QSCINTILLA_LIBRARY NAMES qscintilla2_qt6 REQUIRED)
get_target_property(qt_include_dirs Qt6::Core INTERFACE_INCLUDE_DIRECTORIES)
find_path(QSCINTILLA_INCLUDE_DIR Qsci/qsciscintilla.h HINTS ${qt_include_dirs} REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(tessera_editor STATIC ${sources})
target_link_libraries(tessera_editor PUBLIC tessera::model Qt6::Widgets ${QSCINTILLA_LIBRARY})
target_include_directories(tessera_editor SYSTEM PUBLIC ${QSCINTILLA_INCLUDE_DIR})
tessera_configure_qt_target(tessera_editor)
