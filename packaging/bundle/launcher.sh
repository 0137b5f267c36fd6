#!/bin/sh
# Starts the bundle's program of this file's name, and tells its libraries where their data lie.
# Variables that another installation of those libraries has set, such as conda's, are replaced.
launcher=$(readlink -f "$0")
bundle=${launcher%/bin/*}
export PROJ_DATA="$bundle/share/proj" PROJ_LIB="$bundle/share/proj"
export GDAL_DATA="$bundle/share/gdal" GDAL_DRIVER_PATH=disable
export UDUNITS2_XML_PATH="$bundle/share/udunits/udunits2.xml"
export GVBINDIR="$bundle/lib/graphviz"
export FONTCONFIG_FILE="$bundle/share/fonts.conf"
unset QT_PLUGIN_PATH QT_QPA_PLATFORM_PLUGIN_PATH
# The bundle draws through X11, which Wayland desktops and WSL offer too.
if [ -n "${DISPLAY:-}" ] && [ "${QT_QPA_PLATFORM:-}" != offscreen ]; then
    export QT_QPA_PLATFORM=xcb
fi
exec "$bundle/libexec/${launcher##*/}" "$@"
