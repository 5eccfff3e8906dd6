# Each command registers itself from its own file, so a static library would lose them.
set(solve_sources answer.cpp answer_csv.cpp answer_json.cpp command.cpp findings.cpp member_tables.cpp
    program.cpp run_flags.cpp search_progress.cpp solve.cpp terminal.cpp)
add_library(mingle_solve_command OBJECT ${solve_sources})
target_link_libraries(mingle_solve_command
  PUBLIC mingle_analysis mingle_output Boost::program_options nlohmann_json::nlohmann_json)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources main.cpp ${solve_sources})
add_library(mingle_cli OBJECT ${sources})
mingle_offer_headers(cli INTERFACE)
target_link_libraries(mingle_cli PUBLIC mingle_solve_command INTERFACE $<TARGET_OBJECTS:mingle_solve_command>)
target_link_libraries(mingle_cli PUBLIC mingle_study mingle_report mingle_reproduce mingle_authoring)
target_link_libraries(mingle_cli PUBLIC mingle_audit mingle_citations mingle_tune)
target_link_libraries(mingle_cli PUBLIC mingle_answer_report mingle_export)
mingle_compile_quickly(mingle_solve_command mingle_cli)

function(mingle_add_program name commands)
  add_executable(${name} main.cpp)
  target_link_libraries(${name} PRIVATE ${commands})
  # CLP allocates in every solve, and threads that free one another's blocks wait on glibc's locks.
  if(TARGET TBB::tbbmalloc_proxy AND NOT MINGLE_SANITIZE)
    target_link_libraries(${name} PRIVATE -Wl,--push-state,--no-as-needed TBB::tbbmalloc_proxy -Wl,--pop-state)
  endif()
endfunction()

mingle_add_program(mingle mingle_cli)
add_dependencies(mingle plugins)
add_dependencies(mingle mingle_api) # whoever built it can install, and use find_package
# It has no other command, and is all that the first ./run solve waits for.
mingle_add_program(mingle-solve mingle_solve_command)
add_dependencies(mingle-solve ${MINGLE_PLUGINS_OF_AUTO})
set_target_properties(mingle-solve PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec)
