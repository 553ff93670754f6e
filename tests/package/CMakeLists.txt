dispmc_shell_test(package package.bats)

# package.bats builds the example against the installed tree; this puts it before the compiler and linters.
add_executable(counter ${PROJECT_SOURCE_DIR}/examples/library/counter.cpp)
target_link_libraries(counter PRIVATE dispmc::bridge)
