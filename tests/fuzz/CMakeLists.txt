include(${PROJECT_SOURCE_DIR}/cmake/Fuzzer.cmake)

set(src ${PROJECT_SOURCE_DIR}/libbridge/src)
set(includes ${src} ${PROJECT_SOURCE_DIR}/libbridge/include ${PROJECT_SOURCE_DIR}/cli)
set(support ${src}/support/escape.cpp ${src}/support/strings.cpp ${src}/support/utf8.cpp)

dispmc_fuzzer(fuzz_text INCLUDES ${includes} LIBRARIES -lfmt RUNS 50000 OPTIONS -max_len=64
  SOURCES text.cpp ${support} ${src}/support/bit_string.cpp ${src}/support/units.cpp
          ${src}/board/address.cpp ${src}/board/layout.cpp ${src}/chips/driver.cpp ${src}/chips/mc14489.cpp
          ${src}/chips/mc14499.cpp ${src}/chips/mc14544.cpp ${src}/frame/composer.cpp ${src}/frame/frame.cpp
          ${src}/text/cells.cpp ${src}/text/font.cpp)
dispmc_fuzzer(fuzz_number INCLUDES ${includes} LIBRARIES -lfmt RUNS 200000 OPTIONS -max_len=48
  SOURCES number.cpp ${support} ${src}/text/decimal.cpp)
dispmc_fuzzer(fuzz_script INCLUDES ${includes} LIBRARIES -lfmt RUNS 50000 OPTIONS -max_len=128
  SOURCES script.cpp ${support} ${src}/text/encoding.cpp ${src}/text/line_splitter.cpp
          ${PROJECT_SOURCE_DIR}/cli/script/words.cpp)
