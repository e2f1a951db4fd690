# Three programs of a user's own, built against an installed selsp. With -DSELSP_GIT=URL they fetch
# it instead.
cmake_minimum_required(VERSION 3.25)
project(selsp_examples LANGUAGES CXX)

if(SELSP_GIT)
  include(FetchContent)
  FetchContent_Declare(selsp GIT_REPOSITORY ${SELSP_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(selsp)
else()
  find_package(selsp 0.1 REQUIRED)
endif()

foreach(example new_rule new_basis machine_replacement)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE selsp::selsp)
endforeach()
