cmake_minimum_required(VERSION 3.22)
project(counter CXX)

find_package(dispmc 1.0 REQUIRED)

add_executable(counter counter.cpp)
target_link_libraries(counter PRIVATE dispmc::bridge)
