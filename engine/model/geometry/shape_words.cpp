#include "engine/model/geometry/shape_words.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/packet.h"
#include "engine/base/text.h"
#include "engine/formats/maps/projection.h"
#include "engine/model/geometry/ground.h"
#include "engine/model/geometry/shape_cells.h"

namespace tessera::model {

namespace {

using formats::Feature;

void transferFeatures(std::vector<Feature>& features, StateArchive& archive) {
    for (std::size_t i = 0, count = archive.count(features.size()); i < count; ++i) {
        Feature& feature = archive.loading() ? features.emplace_back() : features[i];
        archive.value(feature.kind);
        archive.value(feature.value);
        for (std::size_t ring = 0, rings = archive.count(feature.rings.size()); ring < rings; ++ring) {
            archive.list(archive.loading() ? feature.rings.emplace_back() : feature.rings[ring]);
        }
        archive.require(!feature.rings.empty() && std::ranges::none_of(feature.rings, &Ring::empty) &&
                        !isTuple(feature.value));
    }
}

/// A run records shapes in the map's coordinates, and not their files, since another GDAL might read those differently.
std::vector<Feature> recorded(const std::string& key, const std::string& origin, const LoadContext& context,
                              const std::function<std::vector<Feature>()>& read) {
    const auto file = context.loader.derive(key, origin, [&] {
        std::vector<Feature> features = read();
        PacketWriter writer;
        transferFeatures(features, writer);
        return std::move(writer.packet);
    });
    std::vector<Feature> features;
    PacketReader reader(file->text());
    transferFeatures(features, reader);
    return features;
}

std::vector<Feature> drawnShape(std::span<const language::Word> words, const LoadContext& context,
                                const CellSpaceModel& space) {
    const std::string& kind = words[0].text;
    std::string text;
    std::ranges::for_each(words.subspan(1), [&](const language::Word& word) { text += word.text; });
    std::vector<std::optional<WrittenPlace>> places;
    std::ranges::transform(splitWords(text, ")"), std::back_inserter(places), [](std::string_view point) {
        return point.starts_with('(') ? parsePlace(point) : std::nullopt;
    });
    const auto isLikeFirst = [&](const auto& place) {
        return place && places[0] && place->inDegrees == places[0]->inDegrees;
    };
    const std::size_t fewest = kind == "point" ? 1 : kind == "line" ? 2 : 3;
    if (places.size() < fewest || !std::ranges::all_of(places, isLikeFirst)) {
        constexpr std::array counts{"one", "two", "three"};
        throw FileError(
            fmt::format("a {} is {} or more points such as (3.5,-8), in the coordinates of mapX and mapY, or "
                        "all such as (3.1E,41.5N)",
                        kind, counts[fewest - 1]));
    }
    Ring points;
    std::ranges::transform(places, std::back_inserter(points), [](const auto& place) { return place.value().point; });
    const auto features = [&] {
        std::vector<Feature> all;
        std::ranges::transform(points, std::back_inserter(all),
                               [](Point point) { return Feature{Feature::Kind::Point, {{point}}}; });
        return kind == "point"
                   ? all
                   : std::vector{Feature{kind == "line" ? Feature::Kind::Line : Feature::Kind::Polygon, {points}}};
    };
    if (!places[0].value().inDegrees) {
        return features();
    }
    if (Ground(space).projection().empty()) {
        throw FileError("longitudes and latitudes need a map with a projection");
    }
    return recorded(fmt::format("shape {} {} {}", space.name, kind, text), "", context, [&] {
        formats::reprojectCoordinates(points, formats::degreesProjection(), Ground(space).projection());
        return features();
    });
}

std::vector<Feature> shapesOfFile(const language::DataSource& source, const LoadContext& context,
                                  const CellSpaceModel& space) {
    const std::filesystem::path path = context.loader.isSealed() ? "" : context.loader.findSideFile(source.file);
    try {
        return recorded(fmt::format("side:shapes {} {}{}", space.name, source.file, source.optionsText()),
                        path.string(), context, [&] {
                            if (path.empty()) {
                                throw FileError(language::SourceLoader::noSuchSideFile);
                            }
                            return formats::readFeatures(path, source, Ground(space).projection(),
                                                         context.reporter.diagnostics(),
                                                         context.loader.unsavedTextOf(path));
                        });
    } catch (const language::DiagnosticError&) {
        throw;
    } catch (const FileError& error) {
        throw FileError(fmt::format("cannot read {}: {}", quote(source.file), error.what()));
    }
}

std::vector<Ring> outlinesOf(const std::vector<Feature>& shapes, const CellSpaceModel& space) {
    std::vector<Ring> outlines;
    const Ground ground(space);
    for (const Feature& shape : shapes) {
        for (std::size_t ring = 0;
             space.lattice.graph() == nullptr && shape.kind != Feature::Kind::Point && ring < shape.rings.size();
             ++ring) {
            Ring& outline = outlines.emplace_back(shape.rings[ring]);
            outline.insert(outline.end(), shape.kind == Feature::Kind::Polygon ? 1 : 0, shape.rings[ring][0]);
            std::ranges::transform(outline, outline.begin(), [&](Point point) { return ground.inDrawing(point); });
        }
    }
    return outlines;
}

}  // namespace

std::optional<WrittenPlace> parsePlace(std::string_view text) {
    std::string plain = toLower(text);
    for (std::size_t at = 0; (at = plain.find("°")) != std::string::npos;) {
        plain.erase(at, std::string_view("°").size());
    }
    const auto words = splitWords(plain, ",()");
    if (words.size() != 2) {
        return std::nullopt;
    }
    if (const auto x = parseNumber(words[0]), y = parseNumber(words[1]); x && y) {
        return WrittenPlace{{*x, *y}};
    }
    // The longitude or the latitude may come first.
    const auto angle = [&](char positive, char negative, double greatest) -> std::optional<double> {
        const auto word = std::ranges::find_if(
            words, [&](std::string_view each) { return each.back() == positive || each.back() == negative; });
        const auto size = word != words.end() ? parseNumber(word->substr(0, word->size() - 1)) : std::nullopt;
        return size && *size >= 0 && *size <= greatest ? std::optional(word->back() == positive ? *size : -*size)
                                                       : std::nullopt;
    };
    const auto longitude = angle('e', 'w', 360);
    const auto latitude = angle('n', 's', 90);
    return longitude && latitude ? std::optional(WrittenPlace{{*longitude, *latitude}, true}) : std::nullopt;
}

bool namesShapes(std::span<const language::Word> words, const LoadContext& context) {
    if (words.empty() || !context.model.semantics.readsFilesAsStated()) {
        return false;
    }
    std::size_t next = 0;
    const language::Word name = language::takeFileName(words, next, context.reporter.text());
    return language::startsWithShape(words) ||
           language::DataSource{std::string(context.reporter.text().text(name.span))}.holdsShapes() ||
           std::ranges::count(words.subspan(next), "points", &language::Word::text) > 0;
}

std::optional<ShapeValues> readShapeWords(std::span<const language::Word> words, bool touched,
                                          const LoadContext& context, const CellSpaceModel& space,
                                          const language::InputData& data) {
    const language::Reporter& reporter = context.reporter;
    const bool isDrawn = language::startsWithShape(words);
    ShapeValues found;
    language::Span span = words[0].span;
    if (!isDrawn) {
        std::size_t next = 0;
        span = language::takeFileName(words, next, reporter.text()).span;
        found.source.file = reporter.text().text(span);
        next += found.source.takeOptions(language::spellingsOf(words.subspan(next), reporter.text()));
        if (next < words.size()) {
            reporter.error(words[next].span,
                           "after a file of shapes, write [layer NAME] [where FIELD VALUE] [field NAME] [touched]");
            return std::nullopt;
        }
    }
    if (!context.claim(span, sizeof(double) * static_cast<double>(space.shape.rows()) * space.shape.columns())) {
        return std::nullopt;
    }
    try {
        const std::vector<Feature> shapes =
            isDrawn ? drawnShape(words, context, space) : shapesOfFile(found.source, context, space);
        found.values = cellsUnder(shapes, touched || found.source.isTouched, space, data);
        found.outlines = outlinesOf(shapes, space);
    } catch (const language::DiagnosticError& error) {
        reporter.diagnostics().add(error.diagnostic());
        return std::nullopt;
    } catch (const FileError& error) {
        reporter.error(span, error.what());
        return std::nullopt;
    }
    if (std::ranges::all_of(found.values, [](double value) { return std::isnan(value); })) {
        if (!isDrawn) {
            reporter.error(span, fmt::format("no shape of {} lies on the map", quote(found.source.file)));
            return std::nullopt;
        }
        reporter.warning(span, fmt::format("this {} has no cell; its points are in the coordinates of mapX and mapY",
                                           words[0].text));
    }
    return found;
}

}  // namespace tessera::model
