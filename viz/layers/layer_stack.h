#pragma once

#include "engine/analysis/export/web_page.h"
#include "engine/recording/run_origin.h"
#include "viz/flat/plane_picture.h"
#include "viz/layers/layer_spec.h"

namespace tessera::viz {

/// Makes the sheets of a view's layers. It asks for their frames, reads their files, and keeps what it makes of them.
class LayerStack {
public:
    LayerStack() = default;
    /// Makes the stack for a view that shows the layer `shown` of the run.
    LayerStack(std::shared_ptr<const recording::RunOrigin> run, recording::Layer shown, std::optional<MapMarks> map);

    /// Sets the layers. Those that the stack has already keep their data.
    void setSpecs(const LayerSpecs& specs, const analysis::PortColours& colours);
    /// Why a layer is not drawn, and what is odd about its file.
    [[nodiscard]] std::vector<language::Diagnostic> problems() const;

    /// The layers of the run whose frames the stack needs. An attribute that never changes is requested only until it
    /// has arrived.
    [[nodiscard]] std::vector<recording::Layer> wanted() const;
    [[nodiscard]] bool isComplete() const;
    /// Takes the frames that the stack needs. Returns true if any of them was new.
    bool take(const std::vector<std::shared_ptr<const recording::Frame>>& frames);

    /// Gives the view's own scale its range, which is that of the values unless the user has set another.
    void setOwnRange(ColourScale& scale, double least, double greatest) const;
    void addTo(PlanePicture& picture) const;
    /// Replaces the first keys, which belong to the stack's sheets, by keys whose scales span only the present values.
    void narrow(std::span<Key> keys) const;
    /// The layers that a web page can draw, and the names of the others.
    [[nodiscard]] std::pair<std::vector<analysis::WebLayer>, QStringList> forWebPage() const;

private:
    /// One layer, with its data.
    struct Entry {
        LayerSpec spec;
        Sheet sheet{};
        std::vector<recording::Layer> layers{};
        analysis::Colouring colouring{};
        /// The range of all the layer's values so far.
        double least = undefined;
        double greatest = undefined;
        bool isDrawn = false;
        bool isConstant = false;
        std::vector<language::Diagnostic> problems{};

        [[nodiscard]] bool wantsFrames() const { return !isConstant || !hasFrames(); }
        [[nodiscard]] bool hasFrames() const {
            return layers.empty() || (sheet.frames[0] && sheet.frames[layers.size() - 1]);
        }
    };

    [[nodiscard]] const recording::SpaceInfo& space() const { return run_->spaces[shown_.space]; }
    [[nodiscard]] Entry open(const LayerSpec& spec) const;
    /// These find a layer's data in the run or in a file. Both throw FileError.
    void findPorts(Entry& entry) const;
    void readFile(Entry& entry, language::Diagnostics& problems) const;
    /// Makes an entry's sheet from its frames.
    void dress(Entry& entry) const;

    std::shared_ptr<const recording::RunOrigin> run_;
    recording::Layer shown_;
    std::optional<MapMarks> map_;
    std::vector<Entry> entries_;
};

/// The folder from which layers name their files.
std::filesystem::path folderOf(const recording::RunOrigin& run);

}  // namespace tessera::viz
