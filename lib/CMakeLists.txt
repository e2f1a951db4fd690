# One library per folder of selsp/, linked only to the folders that it may include.
function(selsp_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "USES;PRIVATE")
  file(GLOB sources CONFIGURE_DEPENDS selsp/${name}/*.cpp)
  if(SELSP_SIMD)
    list(FILTER sources EXCLUDE REGEX "_plain\\.cpp$")
  else()
    list(FILTER sources EXCLUDE REGEX "_simd\\.cpp$")
  endif()
  if(SELSP_WORKBOOKS)
    list(FILTER sources EXCLUDE REGEX "_absent\\.cpp$")
  else()
    list(FILTER sources EXCLUDE REGEX "_xlsx\\.cpp$")
  endif()
  add_library(selsp_${name} STATIC ${sources})
  set_target_properties(selsp_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  list(TRANSFORM module_USES PREPEND selsp_)
  target_include_directories(selsp_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(selsp_${name} PUBLIC ${module_USES} PRIVATE fmt::fmt ${module_PRIVATE})
endfunction()

selsp_module(core PRIVATE Boost::headers Iconv::Iconv Random123::Random123 TBB::tbb
             $<$<BOOL:${SELSP_SIMD}>:hwy::hwy>)
# Highway includes this file once for each set of vector instructions.
set_property(SOURCE selsp/core/matrix_product_simd.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
selsp_module(plant USES core PRIVATE Boost::headers)
selsp_module(cyclic USES plant PRIVATE Boost::headers)
selsp_module(policy USES plant cyclic)
selsp_module(simulation USES policy)
selsp_module(exact USES policy PRIVATE Boost::headers Eigen3::Eigen)
selsp_module(bound USES exact PRIVATE Boost::headers Eigen3::Eigen)
selsp_module(learning USES simulation exact PRIVATE Eigen3::Eigen)
target_link_libraries(selsp_learning PUBLIC Boost::headers)
selsp_module(search USES simulation PRIVATE Eigen3::Eigen)
selsp_module(statistics USES core PRIVATE Boost::headers Eigen3::Eigen)
selsp_module(spreadsheets USES plant statistics PRIVATE selsp_found::utf8proc)
if(SELSP_WORKBOOKS)
  target_link_libraries(selsp_spreadsheets PRIVATE selsp_found::zip selsp_found::expat)
endif()
selsp_module(formats USES exact spreadsheets PRIVATE Boost::serialization tomlplusplus::tomlplusplus)
selsp_module(methods USES bound search learning formats PRIVATE TBB::tbb)
selsp_module(tasks USES methods)
selsp_module(study USES tasks PRIVATE Boost::headers TBB::tbb)
selsp_module(report USES study)
target_link_libraries(selsp_report PUBLIC nlohmann_json::nlohmann_json)

selsp_module(api USES report)

# What users link to. It is shared, so that they need none of the dependencies' headers. The objects
# named here hold public functions that nothing in it calls.
add_library(selsp_library SHARED $<TARGET_OBJECTS:selsp_api> $<TARGET_OBJECTS:selsp_plant>
            $<TARGET_OBJECTS:selsp_exact> $<TARGET_OBJECTS:selsp_formats>)
add_library(selsp::selsp ALIAS selsp_library)
target_link_libraries(selsp_library PRIVATE selsp_report fmt::fmt)
target_compile_features(selsp_library PUBLIC cxx_std_20)
target_sources(selsp_library PUBLIC FILE_SET HEADERS FILES selsp/selsp.hpp selsp/core/error.hpp
  selsp/core/estimate.hpp selsp/core/progress.hpp selsp/exact/sparse_smdp.hpp selsp/formats/plant_text.hpp
  selsp/learning/basis.hpp selsp/plant/plant.hpp selsp/policy/performance.hpp selsp/policy/policy.hpp
  selsp/policy/rule.hpp selsp/methods/options.hpp
  # Released paths, which forward.
  selsp/io/plant_text.hpp selsp/study/options.hpp)
# The promise is to source code; a program must be compiled again for each minor version.
set_target_properties(selsp_library PROPERTIES OUTPUT_NAME selsp EXPORT_NAME selsp
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(selsp ${cli_sources})
set_property(SOURCE cli/parser.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(selsp PRIVATE selsp_report CLI11::CLI11 fmt::fmt TBB::tbb)
set_property(SOURCE selsp/core/machine.cpp PROPERTY COMPILE_DEFINITIONS
             SELSP_VERSION="${PROJECT_VERSION}")
if(MPI_CXX_FOUND)
  target_link_libraries(selsp PRIVATE MPI::MPI_CXX)
  set_property(SOURCE cli/ranks.cpp PROPERTY COMPILE_DEFINITIONS SELSP_MPI)
endif()
set_target_properties(selsp PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(selsp PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(SELSP_PYTHON)
  add_subdirectory(python)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(install.cmake)
endif()

# These folders wait for files and people, not for arithmetic, and compile in half the time so.
foreach(target selsp selsp_report selsp_study selsp_tasks selsp_methods selsp_formats selsp_statistics selsp_api)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
foreach(target selsp_tasks selsp_methods selsp_formats selsp_spreadsheets selsp_statistics)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Sanitize>:-O0>)
endforeach()
