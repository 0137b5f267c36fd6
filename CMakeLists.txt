cmake_minimum_required(VERSION 3.22)
# VTK's package file needs C.
project(Tessera VERSION 0.3.0 DESCRIPTION "A modelling IDE for Cell-DEVS" LANGUAGES C CXX)

option(TESSERA_STUDIO "Build the window, which needs Qt 6, QScintilla and VTK" ${PROJECT_IS_TOP_LEVEL})
option(TESSERA_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(TESSERA_PYTHON "Build the Python package, if pybind11 is there" ${PROJECT_IS_TOP_LEVEL})
option(TESSERA_LLVM "Compile rules to native code, if LLVM is there" ON)
option(TESSERA_UNITY "Compile several files at a time, which makes a clean build quicker" ON)
option(TESSERA_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    find_program(TESSERA_CCACHE ccache)
    if(TESSERA_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
        # Without this setting, ccache passes over everything that uses a precompiled header.
        set(CMAKE_CXX_COMPILER_LAUNCHER
            ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime ${TESSERA_CCACHE})
    endif()
    find_program(TESSERA_MOLD mold)
    include(CheckLinkerFlag)
    check_linker_flag(CXX -fuse-ld=mold TESSERA_MOLD_WORKS)
    if(TESSERA_MOLD AND TESSERA_MOLD_WORKS)
        add_link_options(-fuse-ld=mold)
    endif()
endif()

function(tessera_configure_target target)
    # No fused multiply-add: a run gives the same bits on every processor. Nothing reads errno or the floating-point
    # flags after arithmetic, and saying so lets loops with comparisons be vectorized.
    target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${TESSERA_WERROR}>:-Werror>
        -ffp-contract=off -fno-math-errno -fno-trapping-math -fno-semantic-interposition)
    # Most of a file's compile time goes to templates that its neighbours need too.
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${TESSERA_UNITY} UNITY_BUILD_BATCH_SIZE 24)
endfunction()

# For code that takes no time worth speaking of in a run. A release then compiles it in about two thirds of the time.
# At these levels GCC takes the insides of std::optional and std::regex for uninitialized.
function(tessera_optimize_lightly target level)
    target_compile_options(${target} PRIVATE
        "$<$<CONFIG:Release>:${level};$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>>")
endfunction()

function(tessera_configure_qt_target target)
    tessera_configure_target(${target})
    set_target_properties(${target} PROPERTIES AUTOMOC ON)
    target_precompile_headers(${target} PRIVATE <algorithm> <filesystem> <functional> <map> <memory> <optional> <set> <span>
        <variant> <QAction> <QApplication> <QBoxLayout> <QDockWidget> <QFileDialog> <QLabel> <QMenu> <QPainter> <QWidget>)
endfunction()

find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

include(GNUInstallDirs)
add_subdirectory(engine)
if(PROJECT_IS_TOP_LEVEL)
    add_subdirectory(app/cli)
else()
    add_subdirectory(app/cli EXCLUDE_FROM_ALL)
endif()
if(TESSERA_PYTHON)
    # The system's Python, which has the packages that apt installs, unless another is named.
    find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
    find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
    if(Python_FOUND)
        find_package(pybind11 2.10 CONFIG QUIET)
    endif()
    if(pybind11_FOUND)
        add_subdirectory(app/python)
    else()
        message(STATUS "Not building the Python package: it needs python3-dev and pybind11-dev.")
    endif()
endif()
if(TESSERA_STUDIO)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets OpenGLWidgets Charts Svg DBus Test)
    add_subdirectory(editor)
    add_subdirectory(viz)
    add_subdirectory(app/studio)
endif()
if(TESSERA_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
    add_subdirectory(packaging)
endif()
