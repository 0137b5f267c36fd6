# One library for each layer. A layer links only the one below it, so the linker keeps includes pointing one way.
function(tessera_engine_layer layer)
    file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    add_library(tessera_${layer} STATIC ${sources})
    add_library(tessera::${layer} ALIAS tessera_${layer})
    target_link_libraries(tessera_${layer} PUBLIC ${ARGN} PRIVATE fmt::fmt)
    tessera_configure_target(tessera_${layer})
    if(layer STREQUAL "base")
        target_precompile_headers(tessera_base PRIVATE <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <optional>
            <set> <span> <string> <variant> <vector> <fmt/format.h>)
    else()
        target_precompile_headers(tessera_${layer} REUSE_FROM tessera_base)
    endif()
endfunction()

find_package(SQLite3 REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

add_subdirectory(plugin)

tessera_engine_layer(base)
tessera_engine_layer(language tessera::base)
tessera_engine_layer(formats tessera::language)
tessera_engine_layer(model tessera::formats)
tessera_engine_layer(rules tessera::model)
tessera_engine_layer(simulation tessera::rules)
tessera_engine_layer(recording tessera::simulation)
tessera_engine_layer(analysis tessera::recording Threads::Threads)
add_library(tessera::engine ALIAS tessera_analysis)

# GDAL is loaded when a raster is first used, so only its headers and its library's name are needed here.
find_package(GDAL REQUIRED)
list(GET GDAL_LIBRARIES 0 gdal_library)
file(REAL_PATH ${gdal_library} gdal_library)
string(REGEX MATCH "libgdal\\.so\\.[0-9]+" gdal_soname ${gdal_library})
set_source_files_properties(formats/gdal_library.cpp PROPERTIES
    COMPILE_DEFINITIONS TESSERA_GDAL_SONAME="${gdal_soname}" SKIP_PRECOMPILE_HEADERS ON)
target_include_directories(tessera_formats SYSTEM PRIVATE ${GDAL_INCLUDE_DIRS})
target_link_libraries(tessera_formats PRIVATE ${CMAKE_DL_LIBS})
target_link_libraries(tessera_recording PRIVATE SQLite::SQLite3 ${ZSTD_LIBRARY})
target_include_directories(tessera_base PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_include_directories(tessera_base SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_compile_features(tessera_base PUBLIC cxx_std_20)
