if(SKBUILD)
  install(TARGETS martensiteplugin LIBRARY DESTINATION martensite_plugin)
  install(DIRECTORY potentials DESTINATION martensite_plugin)
  install(DIRECTORY examples DESTINATION martensite REGEX "/(__pycache__|log\\.lammps)$" EXCLUDE)
  return()
endif()

# The plugin has a folder to itself, since LAMMPS_PLUGIN_PATH loads everything in one.

install(TARGETS martensiteplugin LIBRARY DESTINATION lib/martensite)
install(FILES README.md LICENSE CITATION.cff DESTINATION share/martensite)
install(DIRECTORY doc examples potentials python transformations DESTINATION share/martensite
  REGEX "/(__pycache__|build|.*\\.egg-info|\\..*_cache|log\\.lammps)$" EXCLUDE)

if(LAMMPS_PYTHON)
  # A folder that pip installs, so that the wheel's LAMMPS finds the plugin by itself. Its package
  # has a name of its own, since pip would delete files that it shared with `pip install .`.
  set(package "${PROJECT_BINARY_DIR}/wheel/martensite_built_plugin")
  configure_file(cmake/wheel/martensite_plugin/__init__.py "${package}/__init__.py" COPYONLY)
  file(COPY potentials DESTINATION "${package}")
  configure_file(cmake/wheel/pyproject.toml wheel/pyproject.toml @ONLY)
  add_custom_target(wheel_folder ALL VERBATIM COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    "$<TARGET_FILE:martensiteplugin>" "${package}")
endif()

string(REPLACE " " "" lammps_tag "${LAMMPS_VERSION}")
set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME "martensite-${PROJECT_VERSION}-lammps-${lammps_tag}")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
include(CPack)
