cmake_minimum_required(VERSION 3.21)
project(own_sc_main LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)

if(NOT TARGET ccbsim::model)  # Unless FetchContent has brought it
  find_package(ccbsim REQUIRED)
endif()

add_executable(own_sc_main main.cpp)
target_link_libraries(own_sc_main PRIVATE ccbsim::model)

enable_testing()
add_test(NAME own_sc_main COMMAND own_sc_main)
