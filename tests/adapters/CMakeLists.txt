# A program on the names that only the adapters of packaging/headers still have. It is built against an installation.
cmake_minimum_required(VERSION 3.22)
project(Adapters LANGUAGES CXX)

find_package(Tessera 0.1 REQUIRED)
file(GLOB sources *.cpp)
add_executable(use-adapters ${sources})
target_link_libraries(use-adapters PRIVATE tessera::engine fmt::fmt)
target_compile_options(use-adapters PRIVATE -Wall -Wextra -Werror)
set_target_properties(use-adapters PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 NO_SYSTEM_FROM_IMPORTED ON)
