#pragma once

#include <string>

#include "tests/support/scratch.h"

// Small maps for the tests of data.
namespace tessera::test {

/// The `.prj` file of UTM zone 31 north, whose meridian of 3° east lies at x = 500000.
inline constexpr const char* utm31 =
    R"(PROJCS["UTM 31N",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",3],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1]])";

/// An ESRI grid of nine by nine pixels of 30 m, with one value in the middle and another around it.
std::string islandGrid(const std::string& middle, const std::string& around,
                       const std::string& place = "xllcorner 500000\nyllcorner 4000000\ncellsize 30");

/// Writes a NetCDF file from the text that `ncgen` reads.
void writeNetcdf(Scratch& scratch, const std::string& name, const std::string& cdl);

/// The last value of a cell after `tessera run`, which is recorded in `r.tsr`.
double valueAfter(Scratch& scratch, const std::string& model, const std::string& flags, const std::string& cell);

}  // namespace tessera::test
