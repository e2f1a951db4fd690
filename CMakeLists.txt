cmake_minimum_required(VERSION 3.25)
project(selsp VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Stochastic economic lot scheduling: exact, learned and rule policies")

option(SELSP_TESTS "Build the tests, if Catch2 is installed" ${PROJECT_IS_TOP_LEVEL})
option(SELSP_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SELSP_SIMD "Pick vector kernels at run time (needs Highway)" ON)
option(SELSP_MPI "Share a study's jobs under mpirun, if MPI is installed" ON)
option(SELSP_WORKBOOKS "Read .xlsx workbooks, if libzip and Expat are installed" ON)
option(SELSP_PYTHON "Build the Python module (needs pybind11)" OFF)
option(SELSP_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Most compile time goes into headers, so a folder is one unit. Private names must differ within it.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

include(third_party/dependencies.cmake)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno
                    $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition>
                    $<$<BOOL:${SELSP_WERROR}>:-Werror>)
# Fused multiply-adds would give each processor its own plants and demand. The vector kernels ask
# for them by name.
add_compile_options(-ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees overlapping copies inside std::string that are not there (GCC bug 105329).
  add_compile_options(-Wno-restrict)
endif()

add_subdirectory(lib)
if(SELSP_BENCHMARKS)
  add_subdirectory(experiments/benchmarks)
endif()
if(SELSP_TESTS)
  add_subdirectory(experiments/audit)
endif()
if(SELSP_TESTS AND Catch2_FOUND)
  enable_testing()
  add_subdirectory(tests)
endif()
