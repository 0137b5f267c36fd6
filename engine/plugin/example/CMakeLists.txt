cmake_minimum_required(VERSION 3.22)
project(ThermostatPlugin LANGUAGES CXX)

if(NOT TARGET Tessera::plugin)
    find_package(TesseraPlugin 1 REQUIRED)
endif()

add_library(thermostat MODULE thermostat.cpp)
target_link_libraries(thermostat PRIVATE Tessera::plugin)
