mingle_add_bundled_plugin(reduced-space Eigen3::Eigen)
