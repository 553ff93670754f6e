include_guard(GLOBAL)

# libFuzzer comes with clang, which need not be the project's compiler: hence the custom commands.
find_program(DISPMC_CLANG_CXX clang++ REQUIRED)

# dispmc_fuzzer(NAME SOURCES file... [INCLUDES dir...] [LIBRARIES linker-flag...] [RUNS count] [OPTIONS flag...])
# Builds tests/NAME in the build folder and adds a seeded test of RUNS inputs (default 100000).
# OPTIONS go to libFuzzer, as in -dict=FILE. To fuzz for longer, run the program by hand.
function(dispmc_fuzzer name)
  cmake_parse_arguments(fuzzer "" RUNS "SOURCES;INCLUDES;LIBRARIES;OPTIONS" ${ARGN})
  if(NOT fuzzer_RUNS)
    set(fuzzer_RUNS 100000)
  endif()
  set(compiler ${DISPMC_CLANG_CXX} -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${name}.dir)
  set(program ${PROJECT_BINARY_DIR}/tests/${name})
  file(MAKE_DIRECTORY ${folder})

  set(includes)
  foreach(directory IN LISTS fuzzer_INCLUDES)
    cmake_path(ABSOLUTE_PATH directory NORMALIZE)
    list(APPEND includes ${directory})
  endforeach()
  list(TRANSFORM includes PREPEND -I OUTPUT_VARIABLE include_flags)

  set(objects)
  set(own_sources)
  foreach(source IN LISTS fuzzer_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE shown)
    string(MAKE_C_IDENTIFIER ${shown} stem)
    set(object ${folder}/${stem}.o)
    add_custom_command(
      OUTPUT ${object}
      COMMAND ${CMAKE_CXX_COMPILER_LAUNCHER} ${compiler} -std=c++20 -O1 -gline-tables-only ${include_flags}
              -MD -MF ${object}.d -c ${source} -o ${object}
      DEPENDS ${source}
      DEPFILE ${object}.d
      COMMENT "Building ${shown} for ${name}"
      VERBATIM)
    list(APPEND objects ${object})
    cmake_path(IS_PREFIX CMAKE_CURRENT_SOURCE_DIR ${source} is_own)
    if(is_own)
      list(APPEND own_sources ${source})
    endif()
  endforeach()

  add_custom_command(
    OUTPUT ${program}
    COMMAND ${compiler} ${objects} ${fuzzer_LIBRARIES} -o ${program}
    DEPENDS ${objects}
    COMMENT "Linking ${name}"
    VERBATIM)
  add_custom_target(build_${name} ALL DEPENDS ${program})

  # Never built: it puts the fuzzer's own files into compile_commands.json for clang-tidy and editors.
  add_library(index_${name} OBJECT EXCLUDE_FROM_ALL ${own_sources})
  target_include_directories(index_${name} PRIVATE ${includes})

  add_test(NAME ${name} COMMAND ${program} -seed=1 -runs=${fuzzer_RUNS} -timeout=60 -verbosity=0
                                -artifact_prefix=${folder}/ ${fuzzer_OPTIONS})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900)
endfunction()
