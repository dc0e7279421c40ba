cmake_minimum_required(VERSION 3.25)
project(my_study LANGUAGES CXX)

find_package(eonsim 1.0 REQUIRED)

foreach(name policy allocator tour)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE eonsim::eonsim)
endforeach()

add_executable(heuristic heuristic.cpp)
target_link_libraries(heuristic PRIVATE eonsim::command)
