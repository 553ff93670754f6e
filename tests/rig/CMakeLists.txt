add_library(rig STATIC fixture.cpp session.cpp)
target_include_directories(rig PUBLIC .)
target_link_libraries(rig PUBLIC bridge_internal)

add_subdirectory(ftdi)
add_subdirectory(companion)
