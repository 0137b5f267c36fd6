# One library for each layer. A layer links only the one below it, so the linker keeps includes pointing one way.
function(tessera_engine_layer layer)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/cdpp/kit/[^/]*$")
    add_library(tessera_${layer} STATIC ${sources})
    add_library(tessera::${layer} ALIAS tessera_${layer})
    set_target_properties(tessera_${layer} PROPERTIES EXPORT_NAME ${layer})
    target_link_libraries(tessera_${layer} PUBLIC ${ARGN} PRIVATE fmt::fmt)
    tessera_configure_target(tessera_${layer})
    # Layers share a precompiled header with the first that is optimized as they are.
    set(first base)
    if(layer MATCHES "^(language|formats|model)$")
        set(first language)
        tessera_optimize_lightly(tessera_${layer} -O1)
    elseif(layer MATCHES "^(cdpp|live|remote)$")
        set(first cdpp)
        tessera_optimize_lightly(tessera_${layer} -Og)
    endif()
    if(layer STREQUAL first)
        target_precompile_headers(tessera_${layer} PRIVATE <algorithm> <array> <cmath> <filesystem> <functional> <map> <memory> <optional>
            <set> <span> <string> <variant> <vector> <fmt/format.h>)
    else()
        target_precompile_headers(tessera_${layer} REUSE_FROM tessera_${first})
    endif()
endfunction()

find_package(SQLite3 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(ZLIB_LIBRARY z REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
find_library(SLEEF_LIBRARY sleef REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_library(NLOPT_LIBRARY nlopt REQUIRED)
find_path(BOOST_INCLUDE_DIR boost/random/sobol.hpp REQUIRED)
find_library(UDUNITS_LIBRARY udunits2 REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

add_subdirectory(plugin)

tessera_engine_layer(base)
tessera_engine_layer(language tessera::base)
tessera_engine_layer(cdpp tessera::language)
tessera_engine_layer(formats tessera::language)
tessera_engine_layer(model tessera::formats)
tessera_engine_layer(rules tessera::model)
tessera_engine_layer(simulation tessera::rules)
tessera_engine_layer(recording tessera::simulation)
tessera_engine_layer(analysis tessera::recording Threads::Threads)
tessera_engine_layer(api tessera::analysis)
tessera_engine_layer(live tessera::analysis)
tessera_engine_layer(remote tessera::live)
tessera_engine_layer(distributed tessera::base)

# What other projects link.
add_library(tessera_engine INTERFACE)
add_library(tessera::engine ALIAS tessera_engine)
set_target_properties(tessera_engine PROPERTIES EXPORT_NAME engine)
target_link_libraries(tessera_engine INTERFACE tessera::api)
target_include_directories(tessera_engine INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# A project that builds the engine from its source finds the headers of release 0.1 where they were. This one must not.
if(NOT PROJECT_IS_TOP_LEVEL)
    include(${PROJECT_SOURCE_DIR}/packaging/headers/forward.cmake)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/packaging/headers/released.txt)
    tessera_forward_headers(${CMAKE_CURRENT_BINARY_DIR}/released)
    target_include_directories(tessera_base INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/released>)
endif()
# Its headers hold arithmetic, which has to give the same bits in their code.
target_compile_options(tessera_engine INTERFACE -ffp-contract=off)

# Makes the texts of files part of a layer, so that the program needs no file of its installation. `function` gives them
# as a list, each named by `prefix` and what `folders`, a pattern, leaves of its path.
function(tessera_embed_files layer header function prefix folders)
    set(entries)
    foreach(file IN LISTS ARGN)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
        file(READ ${file} text)
        string(REGEX REPLACE ".*/(${folders})/" "${prefix}" name ${file})
        string(APPEND entries "{\"${name}\", R\"file(${text})file\"},\n")
    endforeach()
    file(CONFIGURE OUTPUT ${header}.cpp @ONLY CONTENT [[
#include "engine/@layer@/@header@.h"
std::span<const tessera::EmbeddedFile> tessera::@layer@::@function@() {
    static constexpr EmbeddedFile files[] = {@entries@};
    return files;
}
]])
    target_sources(tessera_${layer} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${header}.cpp)
endfunction()

file(GLOB kit CONFIGURE_DEPENDS cdpp/kit/*.h cdpp/kit/*.cpp)
tessera_embed_files(cdpp kit_files kitFiles "" "kit|plugin" ${kit} ${CMAKE_CURRENT_SOURCE_DIR}/plugin/tessera/plugin.h)
file(GLOB shipped CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/include/* ${PROJECT_SOURCE_DIR}/resources/modules/*)
tessera_embed_files(language shipped_files shippedFiles "tessera/" "include|modules" ${shipped})
file(GLOB player CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/player/*)
tessera_embed_files(analysis export/player_files playerFiles "" player ${player})

# GDAL is loaded when a raster is first used, so only its headers and its library's name are needed here.
find_package(GDAL REQUIRED)
list(GET GDAL_LIBRARIES 0 gdal_library)
file(REAL_PATH ${gdal_library} gdal_library)
string(REGEX MATCH "libgdal\\.so\\.[0-9]+" gdal_soname ${gdal_library})
set_source_files_properties(formats/maps/gdal_library.cpp PROPERTIES
    COMPILE_DEFINITIONS TESSERA_GDAL_SONAME="${gdal_soname}" SKIP_PRECOMPILE_HEADERS ON)
# The same holds for GEOS, which GDAL needs too.
find_path(GEOS_INCLUDE_DIR geos_c.h REQUIRED)
target_include_directories(tessera_formats SYSTEM PRIVATE ${GDAL_INCLUDE_DIRS} ${GEOS_INCLUDE_DIR})
target_link_libraries(tessera_formats PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# So is LLVM, when the first rules are compiled.
find_program(TESSERA_LLVM_CONFIG NAMES llvm-config-15 llvm-config-16 llvm-config-17 llvm-config-18 llvm-config-19
    llvm-config-20 llvm-config-21 llvm-config)
if(TESSERA_LLVM AND TESSERA_LLVM_CONFIG)
    execute_process(COMMAND ${TESSERA_LLVM_CONFIG} --includedir OUTPUT_VARIABLE llvm_headers OUTPUT_STRIP_TRAILING_WHITESPACE)
    execute_process(COMMAND ${TESSERA_LLVM_CONFIG} --link-shared --libfiles OUTPUT_VARIABLE llvm_library OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
if(EXISTS "${llvm_headers}/llvm-c/LLJIT.h" AND EXISTS "${llvm_library}")
    file(REAL_PATH ${llvm_library} llvm_library)
    cmake_path(GET llvm_library FILENAME llvm_soname)
    cmake_path(GET llvm_library PARENT_PATH llvm_folder)
    set_source_files_properties(rules/native/jit.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
        COMPILE_DEFINITIONS "TESSERA_LLVM_SONAME=\"${llvm_soname}\";TESSERA_LLVM_FOLDER=\"${llvm_folder}\"")
    target_include_directories(tessera_rules SYSTEM PRIVATE ${llvm_headers})
    set(TESSERA_LLVM_SONAME ${llvm_soname} PARENT_SCOPE)
else()
    message(WARNING "Building without LLVM: rules will be interpreted, which is up to 25 times slower.")
endif()
# And Open MPI, when a launcher has started several ranks.
find_path(TESSERA_MPI_INCLUDE_DIR mpi.h PATH_SUFFIXES openmpi)
find_library(TESSERA_MPI_LIBRARY mpi)
if(TESSERA_MPI_INCLUDE_DIR AND TESSERA_MPI_LIBRARY AND EXISTS ${TESSERA_MPI_INCLUDE_DIR}/openmpi)
    file(REAL_PATH ${TESSERA_MPI_LIBRARY} mpi_library)
    string(REGEX MATCH "libmpi\\.so\\.[0-9]+" mpi_soname ${mpi_library})
    set_source_files_properties(distributed/mpi_peers.cpp PROPERTIES
        COMPILE_DEFINITIONS TESSERA_MPI_SONAME="${mpi_soname}" SKIP_PRECOMPILE_HEADERS ON)
    target_include_directories(tessera_distributed SYSTEM PRIVATE ${TESSERA_MPI_INCLUDE_DIR})
else()
    message(WARNING "Building without Open MPI: a model will run on one machine only.")
endif()
find_package(TBB REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
target_link_libraries(tessera_base PRIVATE TBB::tbb ICU::uc ICU::i18n ${SLEEF_LIBRARY} ${UDUNITS_LIBRARY}
    ${CMAKE_DL_LIBS} Threads::Threads)
target_link_libraries(tessera_simulation PRIVATE ${METIS_LIBRARY})
target_link_libraries(tessera_recording PRIVATE SQLite::SQLite3 ${ZSTD_LIBRARY})
target_link_libraries(tessera_analysis PRIVATE ${ZLIB_LIBRARY} ${NLOPT_LIBRARY} $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_include_directories(tessera_analysis SYSTEM PRIVATE ${BOOST_INCLUDE_DIR})
target_link_libraries(tessera_remote PRIVATE ${ZSTD_LIBRARY})
target_include_directories(tessera_base PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/tessera>)
target_include_directories(tessera_base SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_include_directories(tessera_simulation SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_compile_features(tessera_base PUBLIC cxx_std_20)

# The packages depend on these, which no linker sees.
set(TESSERA_GDAL_FILE ${gdal_library} PARENT_SCOPE)
set(TESSERA_LLVM_FILE ${llvm_library} PARENT_SCOPE)

# base/sleef_vectors.h says why.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set_source_files_properties(base/sleef_avx.cpp PROPERTIES COMPILE_OPTIONS -mavx SKIP_PRECOMPILE_HEADERS ON)
    set_source_files_properties(base/sleef_avx512.cpp PROPERTIES COMPILE_OPTIONS -mavx512f SKIP_PRECOMPILE_HEADERS ON)
endif()
# The file says why.
set_source_files_properties(base/system/parallel.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread SKIP_PRECOMPILE_HEADERS ON)
