find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp model/*.cpp tb/*.cpp)
add_executable(ccbsim_tests ${sources})
ccbsim_configure(ccbsim_tests TEST)
target_compile_options(ccbsim_tests PRIVATE -O0)
target_include_directories(ccbsim_tests PRIVATE .)
target_compile_definitions(ccbsim_tests PRIVATE CCBSIM_PROGRAM="$<TARGET_FILE:ccbsim>"
                                                CCBSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(ccbsim_tests PRIVATE GTest::gmock_main ccbsim::tb ccbsim_internal PNG::PNG)
add_dependencies(ccbsim_tests ccbsim)
gtest_discover_tests(ccbsim_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 120)

ccbsim_add_firmware(native_probe SOURCES firmware/native_probe.c)
target_link_libraries(ccbsim_tests PRIVATE native_probe_firmware radio_firmware)
target_compile_definitions(ccbsim_tests PRIVATE CCBSIM_FIRMWARE_DIR="${PROJECT_BINARY_DIR}/firmware")
add_dependencies(ccbsim_tests example_firmware)
if(TARGET ccbsim_avr)
  target_compile_definitions(ccbsim_tests PRIVATE CCBSIM_WITH_AVR)
endif()

add_subdirectory(fuzz)
add_subdirectory(bench)
