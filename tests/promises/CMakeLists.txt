# What users wrote and stored with a release: release-1 is 0.1.0, and release-2 is 0.5.0. Nothing in
# those folders may be changed. Their sources are built against their own headers into
# release-N/frozen, and against today's into release-N/today.
mingle_add_tests(promises mingle_study)
target_compile_definitions(promises_tests PRIVATE MINGLE_PROMISES="${CMAKE_CURRENT_BINARY_DIR}")

foreach(release IN ITEMS 1 2)
  add_library(release_${release}_frozen_sdk INTERFACE)
  target_include_directories(release_${release}_frozen_sdk INTERFACE release-${release}/include)
  add_library(release_${release}_today_sdk INTERFACE)
  target_link_libraries(release_${release}_today_sdk INTERFACE mingle::sdk)
  add_custom_target(release_${release})
  add_dependencies(release_${release} mingle)
  add_dependencies(promises_tests release_${release})

  foreach(headers IN ITEMS frozen today)
    set(stem release_${release}_${headers})
    set(folder release-${release}/${headers})
    add_library(${stem}_plugin MODULE release-${release}/plugin.cpp)
    add_executable(${stem}_harness release-${release}/harness.cpp)
    add_executable(${stem}_program release-${release}/program.cpp)
    foreach(part IN ITEMS plugin harness program)
      target_link_libraries(${stem}_${part} PRIVATE ${stem}_sdk ${CMAKE_DL_LIBS})
      target_compile_options(${stem}_${part} PRIVATE -O0) # builds sooner
      set_target_properties(${stem}_${part} PROPERTIES PREFIX "" OUTPUT_NAME ${part}
        RUNTIME_OUTPUT_DIRECTORY ${folder} LIBRARY_OUTPUT_DIRECTORY ${folder})
      add_dependencies(release_${release} ${stem}_${part})
    endforeach()
    set_target_properties(${stem}_plugin PROPERTIES OUTPUT_NAME release_${release})
    # By its file, as the target would bring today's headers with it.
    target_link_libraries(${stem}_program PRIVATE $<TARGET_LINKER_FILE:mingle_api>)
    set_target_properties(${stem}_program PROPERTIES BUILD_RPATH $<TARGET_FILE_DIR:mingle_api>)
    add_dependencies(${stem}_program mingle_api)
  endforeach()
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS *_test.py release-*/*_test.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/(.*)_test.py" "promises.\\1" name ${script})
  mingle_add_pytest(${name} ${script})
endforeach()
