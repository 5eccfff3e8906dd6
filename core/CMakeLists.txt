find_package(Boost REQUIRED COMPONENTS program_options GLOBAL)
find_package(TBB REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)

mingle_add_subdirectories()
