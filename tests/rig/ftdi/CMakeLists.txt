find_package(PkgConfig REQUIRED)
pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0)

add_executable(rig-ftdi adapter.cpp bus.cpp chip.cpp descriptors.cpp main.cpp mpsse.cpp options.cpp usbfs.cpp)
target_link_libraries(rig-ftdi PRIVATE rig PkgConfig::UMOCKDEV)
