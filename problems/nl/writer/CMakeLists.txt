# Apart from the readers, so that the first ./run solve does not wait for it.
add_library(mingle_nl_writer STATIC expressions.cpp extreme_arguments.cpp hazards.cpp layout.cpp
            node_facts.cpp plain_form.cpp plain_operators.cpp tabulation.cpp writer.cpp)
target_link_libraries(mingle_nl_writer PUBLIC mingle_problems)
target_compile_options(mingle_nl_writer PRIVATE -ffp-contract=off)
mingle_compile_quickly(mingle_nl_writer)
