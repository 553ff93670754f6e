dispmc_unit_test(companion_host
  SOURCES framing_test.cpp packer_test.cpp ports_test.cpp link_test.cpp serial_port_test.cpp subprocess_test.cpp
  LIBRARIES rig_arduino)
dispmc_unit_test(companion_emulated SOURCES firmware_test.cpp waveform_test.cpp transport_test.cpp
  LIBRARIES rig_arduino)

dispmc_shell_test(companion_commands commands.bats)
dispmc_shell_test(companion_failures failures.bats)
dispmc_shell_test(companion_flash flash.bats)

include(${PROJECT_SOURCE_DIR}/cmake/Fuzzer.cmake)
set(firmware ${PROJECT_SOURCE_DIR}/firmware)
set(library ${PROJECT_SOURCE_DIR}/libbridge)
dispmc_fuzzer(fuzz_companion_firmware
  SOURCES fuzz_firmware.cpp ${firmware}/src/program.cpp ${firmware}/src/responder.cpp
  INCLUDES ${firmware}/include ${firmware}/src ${firmware}/src/atmega328p
  RUNS 50000)
dispmc_fuzzer(fuzz_companion_host
  SOURCES fuzz_host.cpp ${library}/src/transport/companion/replies.cpp
          ${library}/src/transport/companion/profile.cpp ${library}/src/transport/companion/packer.cpp
          ${library}/src/support/escape.cpp ${library}/src/support/strings.cpp
          ${library}/src/support/units.cpp ${library}/src/support/utf8.cpp
  INCLUDES ${firmware}/include ${library}/include ${library}/src
  LIBRARIES -lfmt
  RUNS 50000)
