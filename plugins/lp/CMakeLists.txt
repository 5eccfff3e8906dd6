mingle_add_bundled_plugin(lp PkgConfig::clp)
