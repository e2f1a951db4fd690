file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(selsp_tests ${test_sources})
target_link_libraries(selsp_tests PRIVATE selsp_report Catch2::Catch2 fmt::fmt TBB::tbb)
target_include_directories(selsp_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(selsp_tests PRIVATE SELSP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               SELSP_PROGRAM="$<TARGET_FILE:selsp>")
# The library does the arithmetic, and Catch2's macros are slow to optimise.
target_compile_options(selsp_tests PRIVATE -O0)
add_dependencies(selsp_tests selsp)

# One CTest test per folder, by its tag.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  add_test(NAME ${folder} COMMAND selsp_tests --warn NoTests "[${folder}]")
endforeach()
