cmake_minimum_required(VERSION 3.22)
project(TesseraSample LANGUAGES CXX)

set(TESSERA_GIT_URL "" CACHE STRING "Build the engine from this repository, instead of finding an installed one")
set(TESSERA_GIT_TAG main CACHE STRING "The branch, tag or commit to build")

if(TESSERA_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(Tessera GIT_REPOSITORY ${TESSERA_GIT_URL} GIT_TAG ${TESSERA_GIT_TAG})
    FetchContent_MakeAvailable(Tessera)
else()
    find_package(Tessera 0.1 REQUIRED)
endif()

add_executable(count-cells count_cells.cpp)
target_link_libraries(count-cells PRIVATE tessera::engine)
