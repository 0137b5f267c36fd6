#include "engine/recording/imported_playback.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/memory.h"
#include "engine/base/output_file.h"
#include "engine/simulation/simulation.h"

namespace tessera::recording {

ImportedPlayback::ImportedPlayback(std::unique_ptr<ChangeReader> reader, std::shared_ptr<const model::Model> model,
                                   std::size_t memoryCap)
    : reader_(std::move(reader)), model_(std::move(model)), memoryCap_(memoryCap) {
    if (model_) {
        adoptModel();
    }
    spaces_ = reader_->spaces;
    double bytes = 0;
    for (const SpaceInfo& space : spaces_) {
        bytes += space.shape.all().cellCount() * sizeof(double) * static_cast<double>(space.ports.size() + 1);
        if (const std::string lack = whyNoRoom(bytes); !lack.empty()) {
            throw FileError(
                fmt::format("the log has a space of {}, which {}", formatCoordinates(space.shape.sizes()), lack));
        }
    }
    setInitialValues();
}

/// Cells and ports that never emit are in the model but not in the log.
void ImportedPlayback::adoptModel() {
    for (SpaceInfo& logged : reader_->spaces) {
        const auto space = std::ranges::find(model_->spaces, logged.name, &model::CellSpaceModel::name);
        if (space == model_->spaces.end() || !space->shape.contains(logged.shape.all().last)) {
            throw FileError(fmt::format("the log is not of {}: it has a cell {}", model_->text->modelFile().path(),
                                        logged.name + formatCoordinates(logged.shape.all().last)));
        }
        logged.shape = space->shape;
        logged.lattice = space->lattice;
        logged.grid = space->grid;
        logged.captions = {space->captions.begin(), space->captions.lower_bound(space->ports.size())};
        std::vector<std::string> ports = space->ports;
        std::ranges::copy_if(logged.ports, std::back_inserter(ports),
                             [&](const std::string& port) { return std::ranges::count(space->ports, port) == 0; });
        logged.ports = ports;
    }
}

void ImportedPlayback::setInitialValues() {
    values_.clear();
    valueCount_ = 0;
    for (const SpaceInfo& space : spaces_) {
        values_.emplace_back(space.ports.size(), std::vector(space.shape.cellCount(), undefined));
        valueCount_ += space.ports.size() * space.shape.cellCount();
    }
    if (!model_) {
        return;
    }
    const simulation::Simulation start(model_, {});
    if (const auto& error = start.error()) {
        throw language::DiagnosticError(*error);
    }
    tuples_ = start.tuples();
    for (std::size_t space = 0; space < spaces_.size(); ++space) {
        const std::size_t index = std::ranges::find(model_->spaces, spaces_[space].name, &model::CellSpaceModel::name) -
                                  model_->spaces.begin();
        for (std::size_t port = 0; port < model_->spaces[index].ports.size(); ++port) {
            for (std::size_t cell = 0; cell < values_[space][port].size(); ++cell) {
                values_[space][port][cell] = start.value(index, port, {cell});
            }
        }
    }
}

void ImportedPlayback::advance() {
    now_ = reader_->nextTime();
    changed_.clear();
    reader_->readInstant(tuples_, [this](const CellPort& where, double value) {
        if (where.port >= values_[where.space].size()) {
            throw FileError("the log has changed since it was opened");
        }
        values_[where.space][where.port][where.cell.value] = value;
        changed_.push_back(where);
    });
    constexpr std::size_t spareTuples = 1024;
    if (tuples_.size() > 2 * valueCount_ + spareTuples) {
        collectTuples();
    }
    readSinceKeyframe_ += changed_.size();
    constexpr std::size_t leastChangesPerKeyframe = 50'000;
    if (keyframes_ && readSinceKeyframe_ > valueCount_ + leastChangesPerKeyframe) {
        readSinceKeyframe_ = 0;
        keyframes_->database().atomically(
            [this] { keyframes_->save(now_, [this](StateArchive& archive) { transfer(archive); }); });
    }
}

void ImportedPlayback::seek(Time time) {
    if (time < now_ && !keyframes_) {
        keyframes_.emplace("", "a temporary file", memoryCap_);
    }
    const auto keyframe = keyframes_ ? keyframes_->latestBy(time) : std::nullopt;
    if (keyframe && (time < now_ || *keyframe > now_)) {
        keyframes_->load(*keyframe, [this](StateArchive& archive) { transfer(archive); });
        readSinceKeyframe_ = 0;
        collectTuples();
    } else if (time < now_) {
        reader_->rewind();
        now_ = {};
        readSinceKeyframe_ = 0;
        setInitialValues();
    }
    while (hasInstantBy(time)) {
        advance();
    }
}

void ImportedPlayback::collectTuples() {
    for (const auto& space : values_) {
        for (const std::vector<double>& port : space) {
            tuples_.mark(port);
        }
    }
    tuples_.sweep();
}

void ImportedPlayback::transfer(StateArchive& archive) {
    reader_->transfer(archive);
    archive.value(now_);
    archive.array(values_);
    tuples_.transfer(archive);
}

}  // namespace tessera::recording
