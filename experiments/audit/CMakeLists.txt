# The checks are a library, since the tests run a slice of them.
add_library(selsp_audit_checks STATIC EXCLUDE_FROM_ALL checks.cpp wide_plants.cpp)
target_include_directories(selsp_audit_checks PUBLIC .)
target_link_libraries(selsp_audit_checks PUBLIC selsp_tasks PRIVATE fmt::fmt)
target_compile_options(selsp_audit_checks PRIVATE -O0)

add_executable(selsp_audit EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(selsp_audit PRIVATE selsp_audit_checks fmt::fmt TBB::tbb)
set_target_properties(selsp_audit PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
