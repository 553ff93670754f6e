find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(DISPMC_RAPIDJSON rapidjson/reader.h REQUIRED)
pkg_check_modules(DISPMC_USB REQUIRED IMPORTED_TARGET GLOBAL libftdi1>=1.5 libusb-1.0)
pkg_check_modules(DISPMC_ZIP REQUIRED IMPORTED_TARGET GLOBAL minizip)
set(dependencies PkgConfig::DISPMC_ZIP fmt::fmt tomlplusplus::tomlplusplus PkgConfig::DISPMC_USB Threads::Threads ${CMAKE_DL_LIBS})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB c_sources src/c/*.cpp)
list(REMOVE_ITEM sources ${c_sources})
dispmc_merge(units ${sources})
dispmc_merge(c_units ${c_sources})

# These work on each line of a stream or a script.
dispmc_optimise("text|stream|frame|chips(/[a-z0-9]+)?" ${units})

file(GLOB_RECURSE layered CONFIGURE_DEPENDS *.[ch]pp ${PROJECT_SOURCE_DIR}/cli/*.[ch]pp)
set(check_layers ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake)
add_custom_command(
  OUTPUT layers.checked
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${check_layers}
  COMMAND ${CMAKE_COMMAND} -E touch layers.checked
  DEPENDS ${layered} ${check_layers}
  COMMENT "Checking the layers"
  VERBATIM)

# The command and the tests link this archive.
add_library(bridge_internal STATIC ${units} layers.checked)
dispmc_product(bridge_internal)
target_include_directories(bridge_internal PUBLIC include src ${PROJECT_SOURCE_DIR}/firmware/include)
target_include_directories(bridge_internal SYSTEM PRIVATE ${DISPMC_RAPIDJSON})
target_link_options(bridge_internal INTERFACE LINKER:--gc-sections)
target_link_libraries(bridge_internal PUBLIC ${dependencies} nlohmann_json::nlohmann_json)

# The command does not wait for the C API to be compiled.
add_library(bridge_c OBJECT ${c_units})
dispmc_product(bridge_c)
target_link_libraries(bridge_c PUBLIC bridge_internal)

# Relative, so that the firmware image is found wherever the installed tree is unpacked.
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/dispmc)
file(RELATIVE_PATH data_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/dispmc)
target_compile_definitions(bridge_internal PUBLIC DISPMC_VERSION="${PROJECT_VERSION}"
  DISPMC_DATA_FROM_BIN="${data_from_bin}" DISPMC_DATA_FROM_LIB="${data_from_lib}")

# Users link the same objects as a shared library, which exports include/dispmc alone.
add_library(bridge SHARED $<TARGET_OBJECTS:bridge_internal> $<TARGET_OBJECTS:bridge_c>)
add_library(dispmc::bridge ALIAS bridge)
set_target_properties(bridge PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE CXX
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(bridge INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(bridge INTERFACE cxx_std_20)
target_link_options(bridge PRIVATE
  LINKER:--gc-sections LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_libraries(bridge PRIVATE ${dependencies})
