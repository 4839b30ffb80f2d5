# The plugin has a folder to itself, since LAMMPS_PLUGIN_PATH loads everything in one.

install(TARGETS martensiteplugin LIBRARY DESTINATION lib/martensite)
install(FILES README.md LICENSE CITATION.cff DESTINATION share/martensite)
install(DIRECTORY doc examples python DESTINATION share/martensite
  REGEX "/(__pycache__|build|.*\\.egg-info|\\..*_cache|log\\.lammps)$" EXCLUDE)

string(REPLACE " " "" lammps_tag "${LAMMPS_VERSION}")
set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME "martensite-${PROJECT_VERSION}-lammps-${lammps_tag}")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
include(CPack)
