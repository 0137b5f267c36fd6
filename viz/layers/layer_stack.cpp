#include "viz/layers/layer_stack.h"

#include <QFileInfo>
#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/text.h"
#include "viz/flat/vector_lines.h"
#include "viz/layers/file_layers.h"

namespace tessera::viz {

namespace {

using Kind = LayerSpec::Kind;
using recording::Layer;

void setRangeOf(ColourScale& scale, const LayerSpec& spec, double least, double greatest) {
    scale.setLogarithmic(spec.isLogarithmic);
    scale.setClearUpTo(spec.least);
    scale.setRange(std::isnan(spec.least) ? least : spec.least, std::isnan(spec.greatest) ? greatest : spec.greatest);
}

std::optional<QColor> plainColourOf(const LayerSpec& spec) {
    const auto found = std::ranges::find(plainColours(), spec.colours, &std::pair<QString, QColor>::first);
    return found != plainColours().end() ? std::optional(found->second) : std::nullopt;
}

/// A legend leaves out the classes that are transparent.
analysis::Colouring withoutClear(analysis::Colouring colouring, double clearUpTo) {
    const auto isClear = [=](const formats::PaletteRange& range) { return range.high <= clearUpTo; };
    if (colouring.palette && !std::ranges::all_of(colouring.palette->ranges, isClear)) {
        std::erase_if(colouring.palette->ranges, isClear);
    }
    return colouring;
}

Sheet blankSheet(const LayerSpec& spec) {
    switch (spec.kind) {
        case Kind::Relief: return {Sheet::Kind::Relief};
        case Kind::Contours: return {Sheet::Kind::Contours, {Key::Style::Line}};
        case Kind::Arrows: return {Sheet::Kind::Arrows, {Key::Style::Arrow}};
        case Kind::Streamlines: return {Sheet::Kind::Streamlines, {Key::Style::Line}};
        case Kind::Shapes: return {Sheet::Kind::Shapes, {Key::Style::Line}};
        default: return {};
    }
}

}  // namespace

std::filesystem::path folderOf(const recording::RunOrigin& run) {
    return absolute(run.isRecording() || !run.source ? run.file : run.source->model).parent_path();
}

LayerStack::LayerStack(std::shared_ptr<const recording::RunOrigin> run, Layer shown, std::optional<MapMarks> map)
    : run_(std::move(run)), shown_(std::move(shown)), map_(std::move(map)) {}

void LayerStack::findPorts(Entry& entry) const {
    const LayerSpec& spec = entry.spec;
    const std::optional<std::size_t> port = space().find(spec.source.toStdString());
    const auto* array = port ? space().arrayOf(*port) : nullptr;
    if (!port || (spec.isOfVector() && (array == nullptr || array->count != 2))) {
        throw FileError(fmt::format("{} has no {} of that name", quote(space().name),
                                    spec.isOfVector() ? "array of two" : "port or attribute"));
    }
    Layer layer{
        .space = shown_.space, .port = *port, .plane = shown_.plane, .axes = shown_.axes, .measure = spec.measure};
    layer.threshold = layer.hasThreshold() ? spec.threshold : 0;
    if (spec.plane >= 0 && !layer.plane.empty()) {
        layer.plane[0] = spec.plane;
    }
    if (!run_->has(layer)) {
        throw FileError("the run has no such plane or summary");
    }
    entry.sheet.key.title = QString::fromStdString(analysis::legendTitle(space(), layer));
    entry.layers = {layer};
    if (spec.isOfVector()) {
        entry.layers = {{layer.space, array->first, layer.plane}, {layer.space, array->first + 1, layer.plane}};
        const Caption caption = space().captions.contains(array->first) ? space().captions.at(array->first) : Caption();
        entry.sheet.key.title = QString::fromStdString(caption.label);
        entry.sheet.key.unit = QString::fromStdString(caption.unit);
    }
    entry.isConstant = run_->source && layer.measure == Layer::Measure::Value &&
                       std::ranges::all_of(entry.layers, [this](const Layer& each) {
                           return space().isAttribute(each.port) && !space().isSum(each.port) &&
                                  !run_->model->spaces[each.space].isChangingAttribute(each.port);
                       });
    entry.sheet.key.title = entry.sheet.key.title.isEmpty() ? spec.source : entry.sheet.key.title;
}

void LayerStack::readFile(Entry& entry, language::Diagnostics& problems) const {
    const std::filesystem::path path = folderOf(*run_) / entry.spec.source.toStdString();
    Sheet& sheet = entry.sheet;
    sheet.key.title = QFileInfo(entry.spec.source).completeBaseName();
    if (entry.spec.kind == Kind::Raster) {
        sheet.frames[0] = std::make_shared<const recording::Frame>(rasterOnCells(path, space(), problems));
    } else {
        sheet.shapes = shapesOnCells(path, space(), map_, problems);
        sheet.key.style = sheet.shapes[0].size() == 1 ? Key::Style::Ring : Key::Style::Line;
    }
}

LayerStack::Entry LayerStack::open(const LayerSpec& spec) const {
    Entry entry{spec, blankSheet(spec)};
    // Voxels and upright slices have no map to lay anything on.
    if (spec.kind == Kind::Main || shown_.stacked ||
        (shown_.axes[1] != 1 && spec.kind != Kind::Cells && spec.kind != Kind::Contours)) {
        return entry;
    }
    language::Diagnostics problems;
    try {
        if (space().lattice.graph() != nullptr && spec.kind != Kind::Cells && spec.kind != Kind::Shapes) {
            throw FileError("the cells of a graph take only layers of cells and of shapes");
        }
        spec.isOfFile() ? readFile(entry, problems) : findPorts(entry);
        entry.isDrawn = true;
    } catch (const language::DiagnosticError& error) {
        problems.add(error.diagnostic());
    } catch (const FileError& error) {
        problems.add(language::warningAbout(
            "", fmt::format("the layer {} is not drawn: {}", quote(spec.source.toStdString()), error.what())));
    }
    entry.problems = problems.sorted();
    std::ranges::for_each(entry.problems, [](auto& problem) { problem.severity = language::Severity::Warning; });
    return entry;
}

void LayerStack::setSpecs(const LayerSpecs& specs, const analysis::PortColours& colours) {
    const std::vector<Entry> before = std::exchange(entries_, {});
    for (const LayerSpec& spec : run_ ? specs : LayerSpecs()) {
        if (!spec.isShown) {
            continue;
        }
        const auto kept = std::ranges::find_if(before, [&](const Entry& entry) { return entry.spec.hasDataOf(spec); });
        Entry& entry = entries_.emplace_back(kept != before.end() ? *kept : open(spec));
        entry.spec = spec;
        const std::optional<QColor> plain = plainColourOf(spec);
        entry.colouring = spec.colours.isEmpty() && spec.kind == Kind::Cells && entry.isDrawn
                              ? withoutClear(colours.of(run_->spaces, entry.layers[0]), spec.least)
                              : analysis::Colouring{spec.colours.toStdString()};
        entry.sheet.key.ink = plain.value_or(Key().ink);
        if (spec.coloursCells()) {
            entry.sheet.key.style = plain ? Key::Style::Patch : Key::Style::Colours;
        }
        if (plain && spec.coloursCells()) {
            const auto part = [](int value) { return static_cast<std::uint8_t>(value); };
            constexpr double most = std::numeric_limits<double>::max();
            entry.colouring.palette =
                formats::Palette{{{-most,
                                   most,
                                   {part(plain->red()), part(plain->green()), part(plain->blue())},
                                   entry.sheet.key.title.toStdString()}}};
        }
        dress(entry);
    }
}

void LayerStack::dress(Entry& entry) const {
    Sheet& sheet = entry.sheet;
    sheet.opacity = entry.spec.opacity;
    if (!sheet.frames[0] || !entry.hasFrames()) {
        return;
    }
    const recording::Frame& frame = *sheet.frames[0];
    entry.least = entry.spec.isOfVector() ? 0 : std::fmin(entry.least, frame.least);
    entry.greatest = std::fmax(entry.greatest, entry.spec.isOfVector() ? longestOf(sheet) : frame.greatest);
    sheet.key.scale = ColourScale(entry.colouring);
    setRangeOf(sheet.key.scale, entry.spec, entry.least, entry.greatest);
    sheet.recolour();
    if (sheet.kind == Sheet::Kind::Relief && !sheet.shades) {
        // Without a map, the highest cell rises by an eighth of the plane's width.
        const double unit = 8 * std::fmax(frame.greatest - frame.least, 1e-300) / frame.columns;
        sheet.shades =
            std::make_shared<const std::vector<float>>(shadesOf(frame, map_ ? map_->metres() : Point{unit, unit}));
    }
}

std::vector<language::Diagnostic> LayerStack::problems() const {
    std::vector<language::Diagnostic> all;
    std::ranges::for_each(entries_,
                          [&](const Entry& entry) { std::ranges::copy(entry.problems, std::back_inserter(all)); });
    return all;
}

std::vector<Layer> LayerStack::wanted() const {
    std::vector<Layer> layers;
    for (const Entry& entry : entries_) {
        if (entry.wantsFrames()) {
            std::ranges::copy(entry.layers, std::back_inserter(layers));
        }
    }
    return layers;
}

bool LayerStack::isComplete() const {
    return std::ranges::all_of(entries_, &Entry::hasFrames);
}

bool LayerStack::take(const std::vector<std::shared_ptr<const recording::Frame>>& frames) {
    bool hasChanged = false;
    for (Entry& entry : entries_) {
        const auto before = entry.sheet.frames;
        for (std::size_t part = 0; part < entry.layers.size() && entry.wantsFrames(); ++part) {
            const auto found = std::ranges::find(frames, entry.layers[part], &recording::Frame::layer);
            entry.sheet.frames[part] = found != frames.end() ? *found : before[part];
        }
        if (entry.sheet.frames != before) {
            entry.sheet.shades.reset();
            dress(entry);
            hasChanged = true;
        }
    }
    return hasChanged;
}

void LayerStack::setOwnRange(ColourScale& scale, double least, double greatest) const {
    const auto own = std::ranges::find_if(entries_, [](const Entry& entry) { return entry.spec.kind == Kind::Main; });
    setRangeOf(scale, own != entries_.end() ? own->spec : LayerSpec(), least, greatest);
}

void LayerStack::addTo(PlanePicture& picture) const {
    picture.sheets.clear();
    picture.sheetsBelow = 0;
    for (const Entry& entry : entries_) {
        picture.sheets.insert(picture.sheets.end(), entry.isDrawn ? 1 : 0, entry.sheet);
        if (entry.spec.kind == Kind::Main) {
            picture.sheetsBelow = picture.sheets.size();
            picture.opacity = entry.spec.opacity;
        }
    }
}

void LayerStack::narrow(std::span<Key> keys) const {
    for (std::size_t next = 0; Entry entry : entries_) {
        if (entry.isDrawn && next < keys.size()) {
            entry.least = entry.greatest = undefined;
            dress(entry);
            keys[next++] = entry.sheet.key;
        }
    }
}

std::pair<std::vector<analysis::WebLayer>, QStringList> LayerStack::forWebPage() const {
    using Web = analysis::WebLayer::Kind;
    const auto end = [](double value) { return std::isnan(value) ? std::nullopt : std::optional(value); };
    std::vector<analysis::WebLayer> layers;
    QStringList others;
    for (const Entry& entry : entries_) {
        const LayerSpec& spec = entry.spec;
        const auto port = spec.kind == Kind::Main ? shown_.port : space().find(spec.source.toStdString());
        if (port && !spec.isOfFile() && spec.measure == Layer::Measure::Value && spec.plane < 0) {
            layers.push_back({spec.isOfVector() ? Web::Arrows : static_cast<Web>(spec.kind),
                              analysis::portKey(space(), *port), entry.colouring, spec.opacity, spec.isLogarithmic,
                              end(spec.least), end(spec.greatest)});
        } else {
            others << spec.source;
        }
    }
    return {layers, others};
}

}  // namespace tessera::viz
