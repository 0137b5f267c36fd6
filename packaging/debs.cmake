# The Debian packages that `cpack` makes.

# The package that holds a library which is loaded at run time; nothing if there is none.
function(tessera_package_of file result)
    execute_process(COMMAND dpkg-query --search "${file}" OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[a-z0-9.+-]+" owner "${owner}")
    set(${result} ${owner} PARENT_SCOPE)
endfunction()
if(TESSERA_LLVM_SONAME)
    tessera_package_of(${TESSERA_LLVM_FILE} llvm)
endif()
tessera_package_of(${TESSERA_GDAL_FILE} gdal)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Cell-DEVS modelling IDE and simulator")
set(CPACK_PACKAGE_CONTACT "Tessera" CACHE STRING "The maintainer of the packages, as Name <address>")
set(CPACK_STRIP_FILES ON)
set(CPACK_COMPONENTS_ALL cli studio engine plugin)
if(NOT TESSERA_STUDIO)
    list(REMOVE_ITEM CPACK_COMPONENTS_ALL studio)
endif()
if(TARGET python-package)
    list(APPEND CPACK_COMPONENTS_ALL python)
endif()
set(CPACK_COMPONENT_ENGINE_GROUP dev)
set(CPACK_COMPONENT_PLUGIN_GROUP dev)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_CLI_PACKAGE_NAME tessera)
set(CPACK_DEBIAN_CLI_DESCRIPTION "The command line, with the manual and the example models. It runs CD++
models unchanged, on one machine or on a cluster, and needs no Qt.")
string(JOIN ", " CPACK_DEBIAN_CLI_PACKAGE_DEPENDS ${llvm})
string(JOIN ", " CPACK_DEBIAN_CLI_PACKAGE_RECOMMENDS ${gdal})
set(CPACK_DEBIAN_CLI_PACKAGE_SUGGESTS "g++, openmpi-bin, bash-completion")

set(CPACK_DEBIAN_STUDIO_PACKAGE_NAME tessera-studio)
set(CPACK_DEBIAN_STUDIO_DESCRIPTION "The window: edit a model, watch it in 2D and 3D, compare quantized runs,
and export figures.")
string(JOIN ", " CPACK_DEBIAN_STUDIO_PACKAGE_DEPENDS "tessera (= ${PROJECT_VERSION})" ${gdal}
    qt6-qpa-plugins libgl1-mesa-dri fonts-inter fonts-dejavu-core hicolor-icon-theme)
set(CPACK_DEBIAN_STUDIO_PACKAGE_RECOMMENDS "ffmpeg, openssh-client, shared-mime-info")

set(CPACK_DEBIAN_DEV_PACKAGE_NAME libtessera-dev)
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEV_DESCRIPTION "Headers, static libraries and CMake packages, for programs that use the
engine and for plugins.")
string(JOIN ", " CPACK_DEBIAN_DEV_PACKAGE_DEPENDS libfmt-dev libicu-dev libmetis-dev libnlopt-dev libsleef-dev libsqlite3-dev libtbb-dev libzstd-dev zlib1g-dev ${llvm})
string(JOIN ", " CPACK_DEBIAN_DEV_PACKAGE_RECOMMENDS ${gdal})

if(TARGET python-package)
    set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-tessera)
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SECTION python)
    set(CPACK_DEBIAN_PYTHON_DESCRIPTION "The Python package: run models and sweeps from scripts and notebooks,
with NumPy arrays in and out. It needs no Qt.")
    math(EXPR next_minor "${Python_VERSION_MINOR} + 1")
    string(JOIN ", " CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS "python3 (>= 3.${Python_VERSION_MINOR}~)"
        "python3 (<< 3.${next_minor})" python3-numpy ${llvm})
    string(JOIN ", " CPACK_DEBIAN_PYTHON_PACKAGE_RECOMMENDS ${gdal})
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SUGGESTS "python3-pandas, python3-xarray")
endif()

include(CPack)
