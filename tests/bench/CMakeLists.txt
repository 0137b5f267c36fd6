file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tessera-bench ${sources})
target_link_libraries(tessera-bench PRIVATE tessera::engine fmt::fmt)
tessera_configure_target(tessera-bench)
# The hand-written programs get every advantage that their author would give them.
set_source_files_properties(baselines.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")

if(TESSERA_STUDIO)
    add_executable(tessera-window-bench window/main.cpp)
    target_link_libraries(tessera-window-bench PRIVATE tessera_studio)
    target_compile_definitions(tessera-window-bench PRIVATE TESSERA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    tessera_configure_target(tessera-window-bench)
endif()
