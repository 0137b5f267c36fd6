#include "tests/support/examples.h"

#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {

recording::RunSource example(const std::string& name, const std::string& flags) {
    const auto path = projectFile(fmt::format("models/{0}/{0}.ma", name));
    return {path, model::loadModel(path).files, simulation::RunFlags::parse(flags)};
}

double valueAt(recording::Playback& playback, const Coordinates& cell, double milliseconds) {
    playback.seek(Time::fromMilliseconds(milliseconds));
    return playback.value({0, 0, playback.spaces()[0].shape.indexOf(cell)}, Time::fromMilliseconds(milliseconds));
}

std::vector<double> valuesAt(recording::Playback& playback, const Box& box, double milliseconds) {
    std::vector<double> values;
    forEachCell(box, [&](const Coordinates& cell) { values.push_back(valueAt(playback, cell, milliseconds)); });
    return values;
}

double sumAt(recording::Playback& playback, const Box& box, double milliseconds) {
    double sum = 0;
    for (const double value : valuesAt(playback, box, milliseconds)) {
        sum += std::isnan(value) ? 0 : value;
    }
    return sum;
}

// The interpreter takes minutes to settle the current of `bay`, so plume_test.cpp compares engines on a smaller lake.
void forEachExample(const std::function<void(const std::filesystem::path&, const simulation::RunFile&)>& check) {
    for (const auto& folder : std::filesystem::directory_iterator(projectFile("models"))) {
        const std::string name = folder.path().filename();
        if (const auto path = folder.path() / (name + ".ma"); exists(path) && name != "bay") {
            INFO(path);
            language::Diagnostics problems;
            check(path, simulation::readRunFileOf(path, problems));
        }
    }
}

}  // namespace tessera::test
