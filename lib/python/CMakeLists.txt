find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

Python_add_library(selsp_python MODULE WITH_SOABI bindings.cpp environment_bindings.cpp
                   function_policy.cpp interruptible.cpp jobs.cpp)
target_link_libraries(selsp_python PRIVATE selsp_report pybind11::headers fmt::fmt TBB::tbb)
target_compile_options(selsp_python PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(selsp_python PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python)
