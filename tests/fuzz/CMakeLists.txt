# The targets are always built, so that the tests can replay what they have found.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tessera_fuzz_targets STATIC ${sources} ${PROJECT_SOURCE_DIR}/editor/highlighter.cpp)
target_link_libraries(tessera_fuzz_targets PUBLIC tessera::remote)
tessera_configure_target(tessera_fuzz_targets)
target_compile_options(tessera_fuzz_targets PRIVATE -O1)

add_library(tessera_fuzz_driver OBJECT driver/main.cpp)
target_link_libraries(tessera_fuzz_driver PUBLIC tessera_fuzz_targets)
tessera_configure_target(tessera_fuzz_driver)

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    add_executable(tessera-fuzz)
    target_link_libraries(tessera-fuzz PRIVATE tessera_fuzz_driver)
    target_link_options(tessera-fuzz PRIVATE -fsanitize=fuzzer)
endif()
