find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# CLI11 and spdlog each take as long as the rest of a folder, and seldom need compiling again.
list(FILTER sources EXCLUDE REGEX "/(parser|console).cpp$")
dispmc_merge(units ${sources})
list(APPEND units parser.cpp io/console.cpp)
add_library(command OBJECT ${units})
dispmc_product(command)
target_include_directories(command PRIVATE .)
# Most runs log nothing, and should not wait for spdlog's shared library to load.
target_link_libraries(command PUBLIC bridge_internal PRIVATE CLI11::CLI11 spdlog::spdlog_header_only)

add_executable(dispmc)
target_link_libraries(dispmc PRIVATE command)
set_target_properties(dispmc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT DISPMC_SANITIZE)
  # The loader looks for each symbol library by library, and most of them are in this one.
  target_link_options(dispmc PRIVATE LINKER:--push-state,--no-as-needed,-lstdc++,--pop-state)
endif()
