#include "tests/support/maps.h"

#include <fmt/format.h>

namespace tessera::test {

std::string islandGrid(const std::string& middle, const std::string& around, const std::string& place) {
    std::string text = "ncols 9\nnrows 9\n" + place + "\nNODATA_value -9999\n";
    for (int cell = 0; cell < 81; ++cell) {
        text += (cell == 40 ? middle : around) + (cell % 9 == 8 ? '\n' : ' ');
    }
    return text;
}

void writeNetcdf(Scratch& scratch, const std::string& name, const std::string& cdl) {
    scratch.write("source.cdl", "netcdf made {\n" + cdl + "}\n");
    scratch.output("ncgen -k nc4 -o " + name + " source.cdl");
}

double valueAfter(Scratch& scratch, const std::string& model, const std::string& flags, const std::string& cell) {
    const std::string table = scratch.output(fmt::format(
        "rm -f r.tsr && tessera run {} --record r.tsr >/dev/null && tessera extract r.tsr --cells {} | tail -1",
        model + ' ' + flags, cell));
    return std::stod(table.substr(table.rfind(',') + 1));
}

}  // namespace tessera::test
