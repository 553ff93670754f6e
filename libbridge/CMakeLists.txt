find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(DISPMC_USB REQUIRED IMPORTED_TARGET GLOBAL libftdi1>=1.5 libusb-1.0)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)

# The command and the tests link this archive and may use what is in src/.
add_library(bridge_internal STATIC ${sources})
set_target_properties(bridge_internal PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(bridge_internal PUBLIC include src ${PROJECT_SOURCE_DIR}/firmware/include)
target_compile_options(bridge_internal PRIVATE ${DISPMC_STRICT_WARNINGS})
target_compile_definitions(bridge_internal PRIVATE DISPMC_VERSION="${PROJECT_VERSION}")
target_link_libraries(bridge_internal PUBLIC
  fmt::fmt tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json PkgConfig::DISPMC_USB Threads::Threads)
