find_package(benchmark REQUIRED)

add_executable(bench-libftdi libftdi_write.c)
target_link_libraries(bench-libftdi PRIVATE PkgConfig::DISPMC_USB)

add_executable(bench-update update.cpp)
target_link_libraries(bench-update PRIVATE bridge_internal benchmark::benchmark)
