find_package(benchmark REQUIRED)

add_executable(eonsim_bench fairness.cpp parts.cpp requests.cpp runs.cpp)
eonsim_target(eonsim_bench)
set_target_properties(eonsim_bench PROPERTIES UNITY_BUILD ON)
target_link_libraries(eonsim_bench PRIVATE eonsim_reference benchmark::benchmark_main)

# That they run, not how fast. The naive runs, the large network and the heaviest loads would take too long.
add_test(NAME bench.smoke COMMAND eonsim_bench --benchmark_min_time=0 "--benchmark_filter=-naive_run|large|fairness/(us26|overloaded)")
set_tests_properties(bench.smoke PROPERTIES PASS_REGULAR_EXPRESSION "run/lambda:30")
