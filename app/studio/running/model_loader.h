#pragma once

#include <functional>

#include <QObject>
#include <QThreadPool>

#include "app/studio/bus/events.h"
#include "engine/model/loading/load_model.h"

namespace tessera::studio {

/// Loads models off the window's thread. Only the newest request is answered.
class ModelLoader final : public QObject {
public:
    using Done = std::function<void(const model::LoadResult&, const ModelChecked&)>;

    ModelLoader() { pool_.setMaxThreadCount(1); }

    /// `done` is called on the window's thread.
    void load(const std::filesystem::path& path, const model::LoadOptions& options, const Done& done);
    void cancel();

private:
    std::uint64_t request_ = 0;
    QThreadPool pool_;
};

}  // namespace tessera::studio
