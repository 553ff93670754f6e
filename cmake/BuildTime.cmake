# What keeps the first build short. Most of the compiler's time goes on the standard library: on reading its
# headers, and on optimising each unit's instances of its templates.
include_guard(GLOBAL)

# Most code waits, or runs once. -O2 takes half as long again to compile, and saves a twentieth of the instructions.
add_compile_options($<$<CONFIG:Release>:-O1>)

# dispmc_optimise(PATTERN unit...) gives -O2 to the units whose folder matches. They do without the precompiled
# header, since GCC can crash on one that was made at another level.
function(dispmc_optimise pattern)
  list(FILTER ARGN INCLUDE REGEX "[_/](${pattern})(\\.cpp$|/[^/]*$)")
  if(CMAKE_BUILD_TYPE STREQUAL "Release")
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

# dispmc_product(TARGET): a part of the product. They share one precompiled header.
function(dispmc_product target)
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target} PRIVATE ${DISPMC_STRICT_WARNINGS} -ffunction-sections -fdata-sections)
  if(target STREQUAL "bridge_internal")
    target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
  else()
    target_precompile_headers(${target} REUSE_FROM bridge_internal)
  endif()
endfunction()
