find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(dispmc ${sources})
set_target_properties(dispmc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(dispmc PRIVATE .)
target_compile_options(dispmc PRIVATE ${DISPMC_STRICT_WARNINGS})
target_link_libraries(dispmc PRIVATE bridge_internal CLI11::CLI11 spdlog::spdlog)

# Relative, so that `flash` finds its image wherever the installed tree is unpacked.
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/dispmc)
set_property(SOURCE commands/flash.cpp PROPERTY COMPILE_DEFINITIONS DISPMC_DATA_FROM_BIN="${data_from_bin}")
