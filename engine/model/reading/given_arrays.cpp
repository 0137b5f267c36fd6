#include "engine/model/reading/given_arrays.h"

#include <algorithm>

#include "engine/base/packet.h"
#include "engine/base/value.h"

namespace tessera::model {
namespace {

/// The key under which saved runs hold the arrays. The number is the version of the format.
constexpr const char* recordedAs = "arrays 1";

void transfer(GivenArrays& given, StateArchive& archive) {
    for (std::size_t i = 0, count = archive.count(given.arrays.size()); i < count; ++i) {
        GivenArrays::Array& array = archive.loading() ? given.arrays.emplace_back() : given.arrays[i];
        archive.text(array.space);
        archive.text(array.target);
        archive.list(array.sizes);
        archive.list(array.values);
    }
    if (archive.count(given.grid ? 1 : 0) != 0) {
        formats::RasterGrid& grid = given.grid ? *given.grid : given.grid.emplace();
        archive.value(grid.transform ? *grid.transform : grid.transform.emplace());
        archive.text(grid.projection);
        archive.value(grid.scale);
        archive.value(grid.distortion);
    }
}

}  // namespace

std::shared_ptr<const GivenArrays> GivenArrays::recalled(const language::SourceLoader& loader) {
    const auto file = loader.recall(recordedAs);
    if (!file) {
        return nullptr;
    }
    const auto given = std::make_shared<GivenArrays>();
    try {
        PacketReader reader(file->text());
        transfer(*given, reader);
        for (std::size_t i = 0; i < given->arrays.size() && !reader.atEnd(); ++i) {
            reader.text(given->arrays[i].unit);
        }
    } catch (const FileError&) {
        throw FileError("the recorded arrays are damaged");
    }
    return given;
}

void GivenArrays::record(const std::shared_ptr<const GivenArrays>& given, const std::string& origin,
                         language::FileBundle& files) {
    language::SourceLoader keeper({});
    keeper.collectInto(&files);
    keeper.keep(recordedAs, origin, [given] {
        GivenArrays copy = *given;
        PacketWriter writer;
        transfer(copy, writer);
        // The units come last, since earlier releases wrote none.
        std::ranges::for_each(copy.arrays, [&](GivenArrays::Array& array) { writer.text(array.unit); });
        return std::move(writer.packet);
    });
}

}  // namespace tessera::model
