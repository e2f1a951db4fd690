# One CTest test per folder, by its tag. To save time the sanitizers take only the core folders, and
# no test that is tagged as long.
set(core_folders bound core cyclic exact formats learning methods plant policy search simulation
                 spreadsheets tasks)
set(outer_folders api audit cli papers statistics study)
set(folders ${core_folders})
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  set(skipped "~[long]")
else()
  list(APPEND folders ${outer_folders})
endif()
list(TRANSFORM folders APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB test_sources CONFIGURE_DEPENDS ${patterns} support/*.cpp)
add_executable(selsp_tests ${test_sources})
set_target_properties(selsp_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 24)
target_link_libraries(selsp_tests PRIVATE selsp_tasks Catch2::Catch2WithMain fmt::fmt TBB::tbb)
target_include_directories(selsp_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(selsp_tests PRIVATE SELSP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           SELSP_CATCH_VERSION=${Catch2_VERSION_MAJOR}
                           $<$<BOOL:${SELSP_WORKBOOKS}>:SELSP_WORKBOOKS>)
# The library does the arithmetic, and Catch2's macros are slow to optimise.
target_compile_options(selsp_tests PRIVATE -O0)
if(cli IN_LIST folders)
  target_link_libraries(selsp_tests PRIVATE selsp_report selsp_api selsp_audit_checks)
  target_compile_definitions(selsp_tests PRIVATE SELSP_PROGRAM="$<TARGET_FILE:selsp>")
  add_dependencies(selsp_tests selsp)
endif()

foreach(folder ${folders})
  add_test(NAME ${folder} COMMAND selsp_tests "[${folder}]${skipped}")
  # Catch2 2 passes when no test has the tag.
  set_tests_properties(${folder} PROPERTIES FAIL_REGULAR_EXPRESSION "No test cases matched")
endforeach()
