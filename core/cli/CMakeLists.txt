# Each command registers itself from its own file, so all are compiled into the program directly.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mingle ${sources})
target_link_libraries(mingle PRIVATE mingle_solver Boost::program_options nlohmann_json::nlohmann_json)
foreach(part IN ITEMS study report reproduce authoring)
  if(EXISTS ${PROJECT_SOURCE_DIR}/core/${part}/CMakeLists.txt)
    target_link_libraries(mingle PRIVATE mingle_${part})
  endif()
endforeach()
add_dependencies(mingle plugins)

# CLP allocates in every solve, and threads that free one another's blocks wait on glibc's locks.
if(TARGET TBB::tbbmalloc_proxy AND NOT MINGLE_SANITIZE)
  target_link_libraries(mingle PRIVATE -Wl,--push-state,--no-as-needed TBB::tbbmalloc_proxy -Wl,--pop-state)
endif()
