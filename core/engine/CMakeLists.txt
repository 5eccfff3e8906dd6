mingle_add_library(engine)
target_link_libraries(mingle_engine PUBLIC mingle_loader mingle_recipe PRIVATE mingle::vectorise TBB::tbb)
