find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_program(BATS bats REQUIRED)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
set(test_environment
  DISPMC_SOURCE=${PROJECT_SOURCE_DIR} DISPMC_BUILD=${PROJECT_BINARY_DIR} DISPMC_SANITIZE=${DISPMC_SANITIZE}
  ASAN_OPTIONS=verify_asan_link_order=0)

# dispmc_unit_test(NAME SOURCES file... [LIBRARIES target...])
function(dispmc_unit_test name)
  cmake_parse_arguments(test "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${test_SOURCES})
  # Test bodies compile several times faster unoptimised; the library under test stays as it ships.
  target_compile_options(${name} PRIVATE -O0)
  target_compile_definitions(${name} PRIVATE DISPMC_SOURCE="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE bridge_internal GTest::gmock GTest::gtest_main ${test_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 900)
endfunction()

# dispmc_shell_test(NAME FILE [VARIABLE=value...])
function(dispmc_shell_test name file)
  add_test(NAME ${name} COMMAND ${BATS} --print-output-on-failure ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment};${ARGN}" TIMEOUT 900)
endfunction()

file(GLOB rig_sources CONFIGURE_DEPENDS rig/*.cpp)
add_library(rig STATIC ${rig_sources})
target_include_directories(rig PUBLIC rig)
target_link_libraries(rig PUBLIC bridge_internal)

foreach(folder rig/ftdi rig/companion unit shell ftdi companion fuzz package)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
