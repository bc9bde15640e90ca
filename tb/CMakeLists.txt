# What the project's own code, tests included, sees beyond the public headers.
add_library(ccbsim_internal INTERFACE)
target_include_directories(ccbsim_internal INTERFACE . ../model)
target_link_libraries(ccbsim_internal INTERFACE fmt::fmt nlohmann_json::nlohmann_json)

file(GLOB sources CONFIGURE_DEPENDS board/*.cpp host/*.cpp input/*.cpp observe/*.cpp output/*.cpp scenario/*.cpp)
add_library(ccbsim_tb STATIC ${sources})
add_library(ccbsim::tb ALIAS ccbsim_tb)
ccbsim_configure(ccbsim_tb)
target_include_directories(ccbsim_tb PUBLIC include)
target_link_libraries(ccbsim_tb PUBLIC ccbsim_model PRIVATE ccbsim_internal)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(ccbsim ${sources})
ccbsim_configure(ccbsim)
set_source_files_properties(cli/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
set_target_properties(ccbsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_compile_definitions(ccbsim PRIVATE CCBSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(ccbsim PRIVATE ccbsim_tb ccbsim_internal CLI11::CLI11)
