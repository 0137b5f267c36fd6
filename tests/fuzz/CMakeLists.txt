function(tessera_fuzz_library name kind)
    add_library(${name} ${kind} ${ARGN})
    target_link_libraries(${name} PUBLIC tessera::remote)
    tessera_configure_target(${name})
    target_compile_options(${name} PRIVATE -O1)
endfunction()

tessera_fuzz_library(tessera_fuzz_harness STATIC harness.cpp)
tessera_fuzz_library(tessera_libfuzzer_driver OBJECT driver/libfuzzer.cpp)
tessera_fuzz_library(tessera_quick_driver OBJECT driver/quick.cpp driver/mutator.cpp)

# Makes a program of some targets. Its driver is libFuzzer in a build for that, and the quick pass in any other.
add_custom_target(fuzzers)
function(tessera_fuzz_program name targets)
    target_link_libraries(${targets} PUBLIC tessera_fuzz_harness)
    add_executable(${name})
    add_dependencies(fuzzers ${name})
    if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
        target_link_libraries(${name} PRIVATE tessera_libfuzzer_driver ${targets})
        target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    else()
        target_link_libraries(${name} PRIVATE tessera_quick_driver ${targets})
        tessera_entries_at_test_time(${name} [[
            tessera_add_fuzz_entries("$<TARGET_FILE:@name@>" "@CMAKE_CURRENT_BINARY_DIR@" @time_limit@)]])
    endif()
endfunction()

# The tests link the engine's targets too, to replay what those have found.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/harness\\.cpp$")
tessera_fuzz_library(tessera_fuzz_targets STATIC ${sources} ${PROJECT_SOURCE_DIR}/editor/highlighter.cpp)
tessera_fuzz_program(tessera-fuzz tessera_fuzz_targets)

if(TESSERA_STUDIO)
    file(GLOB sources CONFIGURE_DEPENDS window/*.cpp)
    tessera_fuzz_library(tessera_window_fuzz_targets STATIC ${sources})
    target_link_libraries(tessera_window_fuzz_targets PUBLIC tessera_studio)
    tessera_fuzz_program(tessera-window-fuzz tessera_window_fuzz_targets)
endif()

add_test(NAME fuzz/seeds COMMAND sh -c [[rm -rf seeds && "$0" "$1" seeds]] ${CMAKE_CURRENT_SOURCE_DIR}/make-seeds $<TARGET_FILE:tessera>)
set_tests_properties(fuzz/seeds PROPERTIES FIXTURES_SETUP seeds TIMEOUT ${time_limit})
