add_executable(bench-libftdi libftdi_write.c)
target_link_libraries(bench-libftdi PRIVATE PkgConfig::DISPMC_USB)
set_target_properties(bench-libftdi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
