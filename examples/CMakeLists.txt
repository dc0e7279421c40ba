cmake_minimum_required(VERSION 4.4)
project(my_study LANGUAGES CXX)

find_package(eonsim 1.0 REQUIRED)

foreach(name first policy allocator tour)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE eonsim::eonsim)
endforeach()

# These are the whole command, with one more algorithm.
foreach(name heuristic forecaster)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE eonsim::command)
endforeach()
