dispmc_shell_test(conformance_sim conformance.bats TRANSPORT=sim)
set_tests_properties(conformance_sim PROPERTIES LABELS quick)

# These have nothing to run on the simulator alone.
set(on_rigs docs examples)

file(GLOB topics CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.bats)
list(TRANSFORM topics REPLACE "\\.bats$" "")
list(REMOVE_ITEM topics conformance ${on_rigs})
foreach(topic IN LISTS topics)
  dispmc_shell_test(cli_${topic} ${topic}.bats)
  set_tests_properties(cli_${topic} PROPERTIES LABELS quick)
endforeach()
# These feed the command gigabytes.
set_tests_properties(cli_limits cli_wide PROPERTIES LABELS large)

if(TARGET rig)
  foreach(transport ftdi companion uno mega pico)
    dispmc_shell_test(conformance_${transport} conformance.bats TRANSPORT=${transport})
  endforeach()
  foreach(topic IN LISTS on_rigs)
    dispmc_shell_test(cli_${topic} ${topic}.bats)
  endforeach()
endif()
