find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_program(BATS bats REQUIRED)

# The toolchain files in hosts/ choose fewer. Some folders build programs of their own, or boot a guest, which a
# sanitizer build would only repeat.
if(NOT DEFINED DISPMC_TEST_FOLDERS)
  set(DISPMC_TEST_FOLDERS rig unit shell ftdi companion)
  if(NOT DISPMC_SANITIZE)
    list(APPEND DISPMC_TEST_FOLDERS fuzz kernel package python)
  endif()
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
set(test_environment
  DISPMC_SOURCE=${PROJECT_SOURCE_DIR} DISPMC_BUILD=${PROJECT_BINARY_DIR} DISPMC_SANITIZE=${DISPMC_SANITIZE}
  DISPMC_WERROR=${DISPMC_WERROR} ASAN_OPTIONS=verify_asan_link_order=0)
if(CMAKE_CROSSCOMPILING OR DISPMC_SANITIZE)
  # These run over ten times slower, so properties and campaigns get fewer cases. The campaign of captures needs
  # this many worlds to reach each of its answers.
  list(APPEND test_environment "RC_PARAMS=seed=14489 max_success=100" DISPMC_WORLDS=600 DISPMC_SHIFTS=30)
endif()

# Test bodies compile several times faster unoptimised; the library under test stays as it ships.
add_library(test_options INTERFACE)
target_compile_options(test_options INTERFACE -O0)
target_compile_definitions(test_options INTERFACE DISPMC_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_options INTERFACE bridge_internal GTest::gmock GTest::gtest_main)

# An edit links every test program again, which takes the usual linker ten times as long.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold DISPMC_HAS_MOLD)
target_link_options(test_options INTERFACE $<$<BOOL:${DISPMC_HAS_MOLD}>:-fuse-ld=mold>)

# Only holds the headers that all GoogleTest programs share.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(test_headers OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(test_headers PRIVATE test_options)
target_precompile_headers(test_headers PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp <gmock/gmock.h>)

# dispmc_test_program(NAME SOURCES file... [LIBRARIES target...])
function(dispmc_test_program name)
  cmake_parse_arguments(test "" "" "SOURCES;LIBRARIES" ${ARGN})
  dispmc_merge(${name} ${test_SOURCES})
  add_executable(${name} ${${name}})
  target_link_libraries(${name} PRIVATE test_options ${test_LIBRARIES})
  target_precompile_headers(${name} REUSE_FROM test_headers)
endfunction()

# dispmc_unit_test(NAME SOURCES file... [LIBRARIES target...])
function(dispmc_unit_test name)
  dispmc_test_program(${name} ${ARGN})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 900)
endfunction()

# dispmc_shell_test(NAME FILE [VARIABLE=value...]): a test that is tagged `native` needs a rig, or this machine's
# own processor.
function(dispmc_shell_test name file)
  set(options --print-output-on-failure)
  if(NOT rig IN_LIST DISPMC_TEST_FOLDERS)
    list(APPEND options --filter-tags !native)
  endif()
  add_test(NAME ${name} COMMAND ${BATS} ${options} ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment};${ARGN}" TIMEOUT 900)
endfunction()

if(CMAKE_CROSSCOMPILING)
  # helpers.bash finds this before the command itself.
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
  file(GENERATE OUTPUT dispmc CONTENT "#!/bin/sh\nexec ${emulator} $<TARGET_FILE:dispmc> \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()

foreach(folder IN LISTS DISPMC_TEST_FOLDERS)
  add_subdirectory(${folder})
endforeach()
