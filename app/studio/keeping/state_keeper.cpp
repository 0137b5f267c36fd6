#include "app/studio/keeping/state_keeper.h"

#include <QFileInfo>

#include "app/studio/keeping/view_file.h"
#include "engine/base/system/output_file.h"

namespace tessera::studio {

StateKeeper::StateKeeper(EventBus& bus) : bus_(bus) {
    bus.subscribe<ModelLeft>(this, [this](ModelLeft) { save(); });
    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) { choose(event); });
    bus.subscribe<ModelClosed>(this, [this](const ModelClosed& event) { models_.erase(event.path); });
    bus.subscribe<PreviewWanted>(this, [this](PreviewWanted) { previews_ = true; });
    bus.subscribe<RunChanged>(this, [this](const RunChanged& event) {
        if (event.run && !std::exchange(restored_, true)) {
            restore();
        }
    });
    connect(&timer_, &QTimer::timeout, this, [this] {
        if (bus_.latest<RunStateChanged>().state != RunState::Running) {
            save();
        }
    });
    constexpr std::chrono::seconds interval{2};
    timer_.start(interval);
}

void StateKeeper::choose(const ModelFileChosen& event) {
    const QString before = std::exchange(model_, event.path);
    if (event.renamed) {
        models_[model_] = {models_[before].state, QJsonObject()};
        models_.erase(before);
        return;
    }
    restored_ = false;
    ProblemsFound problems{ProblemsFound::Source::View, {}};
    if (const auto [entry, isNew] = models_.try_emplace(model_); !imposed_ && (isNew || entry->second.fileIsFaulty)) {
        try {
            entry->second = {readViewFileOf(model_)};
        } catch (const language::DiagnosticError& error) {
            entry->second.fileIsFaulty = true;
            problems.diagnostics.push_back(error.diagnostic());
        }
    }
    bus_.publish(problems);
    bus_.publish(StateRestored{});
}

void StateKeeper::restore() {
    Kept& kept = models_[model_];
    QJsonObject state = imposed_.value_or(kept.state);
    if (std::exchange(previews_, false) && !state.contains("run")) {
        state.insert("run", QJsonObject{{"reached", state.value("preview")}});
    }
    bus_.publish(StateRestored{state, true});
    bus_.publish(PanelsRestored{state});
    if (!kept.written) {
        kept.written = collect();
    }
}

QJsonObject StateKeeper::collect() const {
    QJsonObject state = models_.at(model_).state;
    bus_.publish(StateWanted{state});
    return state;
}

void StateKeeper::save() {
    if (!restored_ || imposed_) {
        return;
    }
    Kept& kept = models_[model_];
    kept.state = collect();
    if (kept.state == kept.written || kept.fileIsFaulty || !QFileInfo::exists(model_)) {
        return;
    }
    kept.written = kept.state;
    try {
        writeViewFileOf(model_, kept.state);
    } catch (const FileError& error) {
        bus_.publish(Notice{tr("The views are not kept: %1").arg(error.what())});
    }
}

}  // namespace tessera::studio
