find_package(Catch2 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(tessera_test_support STATIC ${support_sources})
target_link_libraries(tessera_test_support PUBLIC tessera::remote tessera::engine Catch2::Catch2 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(tessera_test_support PUBLIC TESSERA_SOURCE_DIR="${PROJECT_SOURCE_DIR}" TESSERA_PROGRAM="$<TARGET_FILE:tessera>")
add_subdirectory(${PROJECT_SOURCE_DIR}/engine/plugin/example plugin)
tessera_configure_target(thermostat)
target_compile_definitions(tessera_test_support PUBLIC TESSERA_BUILD_DIR="${PROJECT_BINARY_DIR}" TESSERA_EXAMPLE_PLUGIN="$<TARGET_FILE:thermostat>")
add_library(tessera_preload MODULE preload/preload.cpp)
tessera_configure_target(tessera_preload)
target_compile_options(tessera_preload PRIVATE -fno-sanitize=all)
target_link_options(tessera_preload PRIVATE -fno-sanitize=all)
target_compile_definitions(tessera_test_support PUBLIC TESSERA_PRELOAD="$<TARGET_FILE:tessera_preload>")
add_dependencies(tessera_test_support tessera thermostat tessera_preload)
tessera_configure_target(tessera_test_support)

# Test code is compiled with little optimization: it builds much faster, and the time goes to the code under test.
function(tessera_test_program name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
    add_executable(${name} ${sources})
    target_link_libraries(${name} PRIVATE tessera_test_support)
    tessera_configure_target(${name})
    target_compile_options(${name} PRIVATE -O0)
    target_precompile_headers(${name} PRIVATE <filesystem> <fmt/format.h> support/catch.h)
endfunction()
target_compile_options(tessera_test_support PRIVATE -O0)

# The seconds after which an entry of ctest counts as hung.
set(time_limit 900)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    set(time_limit 3600)
endif()

# Has ctest make a call to entries.cmake when it starts. The call may hold @variables@ and generator expressions.
function(tessera_entries_at_test_time name call)
    string(CONFIGURE "include(\"${PROJECT_SOURCE_DIR}/tests/entries.cmake\")\n${call}\n" script @ONLY)
    file(GENERATE OUTPUT ${name}-entries.cmake CONTENT "${script}")
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}-entries.cmake)
endfunction()

tessera_test_program(tessera-tests engine/*.cpp models/*.cpp app/cli/*.cpp packaging/*.cpp)
target_compile_definitions(tessera-tests PRIVATE TESSERA_HAS_LLVM=$<BOOL:${TESSERA_LLVM_SONAME}> TESSERA_HAS_STUDIO=$<BOOL:${TESSERA_STUDIO}>
    TESSERA_COMPILER="${CMAKE_CXX_COMPILER}" TESSERA_COMPILER_FLAGS="${CMAKE_CXX_FLAGS}")
add_subdirectory(fuzz)
target_link_libraries(tessera-tests PRIVATE tessera_fuzz_targets)
set(here ${CMAKE_CURRENT_SOURCE_DIR})
tessera_entries_at_test_time(engine [[
    tessera_add_catch_entries(engine "$<TARGET_FILE:tessera-tests>" FILTER "~[.]" TIMEOUT @time_limit@
        SLOW "@here@/packaging/*.cpp" "@here@/models/*.cpp" "@here@/app/*.cpp")]])

# Kernels differ with the width of the processor's vectors. LLVM can build each form for this one.
foreach(width 2 4 8)
    add_test(NAME vectors/${width} COMMAND tessera-tests "[vectors]")
    set_tests_properties(vectors/${width} PROPERTIES TIMEOUT ${time_limit} COST 20
        ENVIRONMENT "TESSERA_VECTOR_WIDTH=${width};TESSERA_SEEDS=60")
endforeach()

if(TESSERA_STUDIO)
    find_package(VTK 9 REQUIRED COMPONENTS IOXML)
    tessera_test_program(tessera-studio-tests editor/*.cpp viz/*.cpp app/studio/*.cpp)
    target_link_libraries(tessera-studio-tests PRIVATE tessera_studio Qt6::Test VTK::IOXML)
    target_compile_definitions(tessera-studio-tests PRIVATE TESSERA_COMPILER_FLAGS="${CMAKE_CXX_FLAGS}")
    target_precompile_headers(tessera-studio-tests PRIVATE <QApplication> <QMainWindow> <QTest>)
    target_compile_definitions(tessera-studio-tests PRIVATE TESSERA_STUDIO_PROGRAM="$<TARGET_FILE:tessera-studio>")
    add_dependencies(tessera-studio-tests tessera-studio)
    find_program(XVFB_RUN xvfb-run REQUIRED)
    # Each entry gets a display of its own, and the program keeps its settings in a temporary folder.
    set(window [[
        "$<TARGET_FILE:tessera-studio-tests>" TIMEOUT @time_limit@ SLOW "@here@/app/*.cpp"
        LAUNCHER "@XVFB_RUN@" --auto-servernum "--server-args=-noreset -screen 0 1600x1000x24"
        ENVIRONMENT QT_QPA_PLATFORM=xcb LSAN_OPTIONS=detect_leaks=0]])
    tessera_entries_at_test_time(window "
        tessera_add_catch_entries(window ${window} LIBGL_ALWAYS_SOFTWARE=1 FILTER ~[no-opengl]~[.])
        tessera_add_catch_entries(window-without-opengl ${window} QT_XCB_GL_INTEGRATION=none FILTER [no-opengl]~[.])")
endif()

# Python cannot load a module that was built with a sanitizer.
if(TARGET python-package AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    add_test(NAME python COMMAND ${Python_EXECUTABLE} -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
    if(TESSERA_STUDIO)
        # One test compares the package with the window and the command line.
        target_compile_definitions(tessera-studio-tests PRIVATE TESSERA_PYTHON_PROGRAM="${Python_EXECUTABLE}")
        add_dependencies(tessera-studio-tests python-package)
    endif()
    set_tests_properties(python PROPERTIES TIMEOUT ${time_limit} COST 120
        ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;TESSERA_PROGRAM=$<TARGET_FILE:tessera>")
endif()

add_subdirectory(bench)

# `tessera build` compiles the CD++ kit without warnings. Here it gets them, and the checks, for both kinds of message.
foreach(version 2 4)
    add_library(cdpp_kit_${version} OBJECT ${PROJECT_SOURCE_DIR}/engine/cdpp/kit/runtime.cpp)
    target_link_libraries(cdpp_kit_${version} PRIVATE Tessera::plugin)
    target_compile_definitions(cdpp_kit_${version} PRIVATE CDPP_VERSION=${version})
    tessera_configure_target(cdpp_kit_${version})
    target_compile_options(cdpp_kit_${version} PRIVATE -O0)
endforeach()

# Built here too, so that it gets the same warnings and checks as all other code.
add_executable(count-cells ${PROJECT_SOURCE_DIR}/packaging/sample/count_cells.cpp)
target_link_libraries(count-cells PRIVATE tessera::engine)
tessera_configure_target(count-cells)
