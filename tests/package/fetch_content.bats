#!/usr/bin/env bats
# Builds the library from source, as a part of another project.
load ../helpers

@test "a program builds with FetchContent, without CLI11, the test packages or the AVR toolchain" {
    mkdir origin project
    cp -r "$DISPMC_SOURCE"/{CMakeLists.txt,LICENSE,cmake,libbridge,firmware,cli,udev,tests} origin
    git -C origin init -q -b main
    git -C origin add .
    git -C origin -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm snapshot
    cp "$DISPMC_SOURCE/examples/library/counter.cpp" project
    cat >project/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.22)
project(counter CXX)
include(FetchContent)
FetchContent_Declare(dispmc GIT_REPOSITORY file://$PWD/origin GIT_TAG main)
FetchContent_MakeAvailable(dispmc)
add_executable(counter counter.cpp)
target_link_libraries(counter PRIVATE dispmc::bridge)
END
    # Without optimisation, clang takes half the time of GCC.
    CC=clang CXX=clang++ cmake -S project -B build -G Ninja -DCMAKE_DISABLE_FIND_PACKAGE_{CLI11,spdlog,GTest,rapidcheck}=ON
    run ! grep -iE '^[^/]*(avr|umockdev)' build/CMakeCache.txt
    cmake --build build --parallel 2
    same "$(build/counter sim)" "      100.0"
}
