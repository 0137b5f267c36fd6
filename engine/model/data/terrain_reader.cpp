#include "engine/model/data/terrain_reader.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/model/data/attribute_reader.h"

namespace tessera::model {
namespace {

using language::Word;

/// Prepares a port's initial values for its own raster, which overrides them in the planes that it covers. In other
/// planes, the port starts with the cell's value.
void clearFor(InitialValues& initial, const InitialValues::Sampled& raster, std::size_t planes) {
    const auto covers = [&](std::size_t cell) { return !raster.plane || std::cmp_equal(cell % planes, *raster.plane); };
    std::erase_if(initial.cells, [&](const formats::CellValue& given) { return covers(given.cell.value); });
    for (std::size_t cell = 0; cell < initial.map.size(); ++cell) {
        initial.map[cell] = covers(cell) ? raster.values[cell / planes] : initial.map[cell];
    }
}

std::size_t planesOf(const CellSpaceModel& space) {
    return space.shape.cellCount() / space.shape.rows() / space.shape.columns();
}

}  // namespace

TerrainReader::TerrainReader(const language::Section& section, const LoadContext& context) : context_(context) {
    for (const language::Entry& entry : section.entries) {
        const bool zones = entry.key.text == "zoneraster";
        if (zones || entry.key.text == "initialraster" || isRasterAttribute(entry, context)) {
            wanted_ = true;
            if (auto use = parse(entry, zones); use) {
                uses_.push_back(std::move(*use));
            }
        }
    }
}

std::optional<TerrainReader::Use> TerrainReader::parse(const language::Entry& entry, bool zones) const {
    Use use;
    use.zones = zones;
    const std::vector<Word>& words = entry.words;
    const std::vector<std::string> spelt = language::spellingsOf(words, context_.reporter.text());
    std::size_t next = 0;
    const bool attribute = entry.key.text == "attribute";
    if (attribute || (!zones && !words.empty() && words[0].text.find_first_of("~$") == 0)) {
        use.target = words[next++];
    }
    bool good = next < words.size();
    use.file = good ? context_.takeFileName(words, next) : entry.key;
    language::DataSource source{std::string(context_.reporter.text().text(use.file.span))};
    while (good && next < words.size()) {
        std::size_t taken = source.takeOption(std::span(spelt).subspan(next));
        if (zones && next + 1 < words.size() && (parseNumber(spelt[next]) || spelt[next] == "?")) {
            use.classes.insert(use.classes.end(), {words[next], words[next + 1]});
            taken = 2;
        }
        good = taken > 0 && !(zones && source.sampling != Use::Sampling::ByContent);
        next += std::max<std::size_t>(taken, 1);
    }
    if (!good || (zones && use.classes.empty())) {
        context_.reporter.error(
            good || next == 0 ? entry.key.span : words[next - 1].span,
            zones ? "write 'zoneRaster : FILE [plane N] [band N] [variable NAME] CLASS SECTION CLASS SECTION ...'"
                  : fmt::format("write '{} FILE [plane N] [band N] [variable NAME] [unit UNIT] [linear or nearest]'",
                                attribute ? "attribute : NAME" : "initialRaster : [~port or $variable]"));
        return std::nullopt;
    }
    use.sampling = zones ? Use::Sampling::Nearest : source.sampling;
    use.plane = source.plane;
    use.request.band = source.band.value_or(1);
    use.request.variable = toLower(source.part);
    if (context_.model.semantics.readsFilesAsStated()) {
        use.purpose = purposeOf(use, source, entry);
        if (use.purpose->mayChange && (!attribute || (use.plane && !use.purpose->isForModule))) {
            context_.reporter.error(use.file.span,
                                    "only an attribute can change with time, and it is the same in all planes");
            return std::nullopt;
        }
    }
    return use;
}

RasterPurpose TerrainReader::purposeOf(const Use& use, const language::DataSource& source,
                                       const language::Entry& entry) const {
    const language::BoundInput* bound = context_.modules != nullptr && entry.key.text == "attribute"
                                            ? context_.modules->inputHeldBy(use.target.text, true)
                                            : nullptr;
    RasterPurpose purpose{
        source, use.file.span,
        bound != nullptr ? *bound->input
                         : language::ModuleInput{.name = use.target,
                                                 .spelling = use.target.text,
                                                 .shape = "",
                                                 .caption = entry.caption()},
        bound != nullptr,
        source.isChanging || source.isList || source.every || (bound != nullptr && bound->source && !source.plane)};
    purpose.holder = use.target.text;
    return purpose;
}

void TerrainReader::load(std::optional<RowColumn> size) {
    std::vector<NamedRaster*> rasters;
    std::ranges::transform(uses_, std::back_inserter(rasters), [](Use& use) { return &use; });
    common_ = loadRasters(rasters, size, context_);
    std::erase_if(uses_, [](const Use& use) { return !use.raster; });
}

std::optional<Shape> TerrainReader::shapeFor(const Lattice& lattice) const {
    if (uses_.empty()) {
        return std::nullopt;
    }
    const RowColumn size = formats::latticeSizeFor(*common_.grid, lattice);
    const std::optional<int> lastPlane = std::ranges::max_element(uses_, {}, &Use::plane)->plane;
    return lastPlane ? Shape({size.row, size.column, *lastPlane + 1}) : Shape({size.row, size.column});
}

std::optional<std::vector<double>> TerrainReader::sample(const Use& use, const CellSpaceModel& space) const {
    const formats::RasterGrid& grid = use.raster->grid;
    const RowColumn size{space.shape.rows(), space.shape.columns()};
    if (space.lattice.isSquare() && size != RowColumn{grid.rows, grid.columns}) {
        context_.reporter.error(
            use.file.span,
            fmt::format(
                "{} has {} rows and {} columns, but [{}] has {} and {}; leave out dim to take the raster's size",
                quote(context_.reporter.text().text(use.file.span)), grid.rows, grid.columns, space.name, size.row,
                size.column));
        return std::nullopt;
    }
    if (use.plane && (space.shape.axes() != 3 || *use.plane >= space.shape.sizes()[2])) {
        context_.reporter.error(use.file.span, fmt::format("a space of {} has no plane {}",
                                                           formatCoordinates(space.shape.sizes()), *use.plane));
        return std::nullopt;
    }
    const double cells = use.zones ? space.shape.all().cellCount() : static_cast<double>(size.row) * size.column;
    constexpr int bytesPerCell = 12;
    if (!context_.claim(use.file.span, bytesPerCell * cells)) {
        return std::nullopt;
    }
    return formats::sampleOnLattice(*use.raster, space.lattice, size, use.sampling == Use::Sampling::Linear);
}

void TerrainReader::setAttribute(Use& use, CellSpaceModel& space) const {
    const auto attribute = std::ranges::find(space.attributes, use.target.text, &Attribute::name);
    if (attribute == space.attributes.end()) {
        return;
    }
    if (use.samplesItself()) {
        try {
            use.supply->give(*attribute, use.raster->grid, use.givesGrid, context_, space);
        } catch (const FileError& error) {
            context_.reporter.error(use.file.span,
                                    fmt::format("cannot read {}: {}", quote(use.purpose->source.file), error.what()));
        }
    } else if (auto values = sample(use, space)) {
        if (use.supply) {
            use.supply->admit(*values, context_, space);
        }
        attribute->store->given.rasters.push_back({use.plane, std::move(*values)});
    }
    use.raster->values = std::vector<double>();
    // An attribute without a unit of its own takes the unit of its values.
    if (Caption& caption = space.captions[space.ports.size() + (attribute - space.attributes.begin())];
        use.purpose && caption.unit.empty()) {
        caption.unit =
            use.purpose->isForModule ? use.purpose->input.caption.unit : use.purpose->source.unit.value_or("");
    }
}

void TerrainReader::setInitialValues(CellSpaceModel& space) {
    space.grid = space.grid ? space.grid : common_.grid;
    space.mapNotes = common_.notes;
    for (Use& use : uses_) {
        if (!use.target.text.empty() && isLetter(use.target.text[0])) {
            setAttribute(use, space);
            continue;
        }
        auto values = use.zones ? std::nullopt : sample(use, space);
        if (!values) {
            continue;
        }
        use.raster->values = std::vector<double>();
        const std::string name = use.target.text.substr(use.target.text.empty() ? 0 : 1);
        const auto variable = std::ranges::find(space.variables, name, &StateVariable::name);
        const std::size_t port = std::ranges::find(space.ports, name) - space.ports.begin();
        InitialValues* target = &space.initial;
        if (use.target.text.starts_with('$') && variable != space.variables.end()) {
            target = &variable->initial;
        } else if (use.target.text.starts_with('~') && port < space.ports.size()) {
            target = &space.initialOfPort.try_emplace(port, space.initial).first->second;
        } else if (!name.empty()) {
            context_.reporter.error(use.target.span, quote(name) + " is not among the neighborPorts or stateVariables");
            continue;
        }
        target->rasters.push_back({use.plane, std::move(*values)});
        if (use.target.text.starts_with('~') && port > 0 && space.semantics.keepsPortRasters()) {
            clearFor(*target, target->rasters.back(), planesOf(space));
        }
    }
}

void TerrainReader::setZones(CellSpaceModel& space, const std::function<std::size_t(const language::Word&)>& ruleList) {
    const std::size_t planes = planesOf(space);
    for (const Use& use : uses_) {
        const auto values = use.zones ? sample(use, space) : std::nullopt;
        if (!values) {
            continue;
        }
        std::map<double, std::uint32_t> lists;
        std::optional<std::uint32_t> ofNoData;
        for (std::size_t i = 0; i < use.classes.size(); i += 2) {
            const auto list = static_cast<std::uint32_t>(ruleList(use.classes[i + 1]));
            const auto code = parseNumber(use.classes[i].text);
            (!code || code == use.raster->grid.noData ? ofNoData.emplace() : lists[*code]) = list;
        }
        std::map<double, std::size_t> unlisted;
        std::size_t noData = 0;
        bool anyListed = false;
        space.zoneOfCell.resize(space.shape.cellCount(), CellSpaceModel::noZone);
        for (std::size_t cell = 0; cell < space.zoneOfCell.size(); ++cell) {
            if (use.plane && cell % planes != static_cast<std::size_t>(*use.plane)) {
                continue;
            }
            if (const double code = (*values)[cell / planes]; std::isnan(code)) {
                space.zoneOfCell[cell] = ofNoData.value_or(space.zoneOfCell[cell]);
                noData += ofNoData ? 0 : 1;
                anyListed = anyListed || (ofNoData && lists.empty());
            } else if (const auto found = lists.find(code); found != lists.end()) {
                space.zoneOfCell[cell] = found->second;
                anyListed = true;
            } else {
                ++unlisted[code];
            }
        }
        reportClasses(use, unlisted, noData, anyListed, space);
    }
}

void TerrainReader::reportClasses(const Use& use, const std::map<double, std::size_t>& unlisted, std::size_t noData,
                                  bool anyListed, CellSpaceModel& space) {
    constexpr std::size_t mostNamed = 60;
    std::vector<std::string> classes;
    const auto add = [&](const auto& code, std::size_t count) {
        classes.push_back(fmt::format("{} ({} {})", code, count, count == 1 ? "cell" : "cells"));
    };
    for (auto entry = unlisted.begin(); entry != unlisted.end() && classes.size() < mostNamed; ++entry) {
        add(entry->first, entry->second);
    }
    if (unlisted.size() > mostNamed) {
        classes.push_back(fmt::format("{} more", unlisted.size() - mostNamed));
    }
    if (noData > 0) {
        add("? for no data", noData);
    }
    const std::string name = quote(context_.reporter.text().text(use.file.span));
    if (!classes.empty()) {
        const std::string text =
            fmt::format("{} has classes that zoneRaster does not list: {}", name, fmt::join(classes, ", "));
        unlisted_ += "; " + text;
        space.mapNotes.push_back(text);
    }
    if (!anyListed) {
        context_.reporter.warning(
            use.file.span, fmt::format("no cell of {} has a class that is listed here; it has {}", name,
                                       classes.empty() ? "no data" : fmt::format("{}", fmt::join(classes, ", "))));
    }
}

}  // namespace tessera::model
