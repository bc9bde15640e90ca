cmake_minimum_required(VERSION 3.21)
project(verilog_master LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)

if(NOT TARGET ccbsim::model)  # Unless FetchContent has brought it
  find_package(ccbsim REQUIRED)
endif()
find_package(verilator REQUIRED)

add_executable(verilog_master main.cpp)
verilate(verilog_master SYSTEMC SOURCES ccb_master.v VERILATOR_ARGS -Wall)
target_link_libraries(verilog_master PRIVATE ccbsim::model)

enable_testing()
add_test(NAME verilog_master COMMAND verilog_master)
