cmake_minimum_required(VERSION 3.21)
project(firmware_test LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17)

if(NOT TARGET ccbsim::model)  # Unless FetchContent has brought it
  find_package(ccbsim REQUIRED)
endif()
find_package(GTest REQUIRED)

ccbsim_add_firmware(greeter SOURCES greeter.c)

add_executable(greeter_test greeter_test.cpp)
target_link_libraries(greeter_test PRIVATE GTest::gtest_main ccbsim::tb greeter_firmware)

enable_testing()
add_test(NAME greeter_test COMMAND greeter_test)
add_test(NAME greeter_at_corners COMMAND greeter --chip LC75812 --for 50ms --strict --corners)
