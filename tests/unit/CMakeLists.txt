dispmc_unit_test(unit_tests
  SOURCES
    board_file_test.cpp
    check_test.cpp
    display_test.cpp
    escape_test.cpp
    frame_test.cpp
    layouts_test.cpp
    line_splitter_test.cpp
    mc14489_test.cpp
    mc14499_test.cpp
    mc14544_test.cpp
    number_test.cpp
    record_log_test.cpp
    serial_timing_test.cpp
    thermal_test.cpp
    units_test.cpp
    wiring_test.cpp
    words_test.cpp
    ${PROJECT_SOURCE_DIR}/cli/script/words.cpp
  LIBRARIES rapidcheck)
target_include_directories(unit_tests PRIVATE ${PROJECT_SOURCE_DIR}/cli)

dispmc_unit_test(campaign_test SOURCES campaign_test.cpp)
