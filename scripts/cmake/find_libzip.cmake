# Gives the target ccbsim_libzip: the headers of libzip, and the path by which tb/capture/libzip.h loads it.
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)
list(GET libzip_LINK_LIBRARIES 0 libzip_file)
file(REAL_PATH "${libzip_file}" libzip_file)
# Its name without the minor version outlasts an update.
string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" libzip_file "${libzip_file}")

add_library(ccbsim_libzip INTERFACE)
target_include_directories(ccbsim_libzip SYSTEM INTERFACE ${libzip_INCLUDE_DIRS})
target_compile_definitions(ccbsim_libzip INTERFACE CCBSIM_LIBZIP="${libzip_file}")
