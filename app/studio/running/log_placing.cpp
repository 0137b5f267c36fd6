#include "app/studio/running/log_placing.h"

#include <QFileDialog>

#include "app/studio/bus/events.h"
#include "app/studio/shell/actions.h"
#include "engine/formats/graphs/graph_reader.h"
#include "engine/recording/open_recording.h"

namespace tessera::studio {

using recording::RunOrigin;

RunOrigin placedRecording(const std::filesystem::path& file, const std::filesystem::path& cells,
                          const std::shared_ptr<const model::Extensions>& extensions) {
    if (formats::isCellsName(cells)) {
        return RunOrigin::ofFile(file, nullptr, extensions, cells);
    }
    const auto beside = [&](const char* ending) { return std::filesystem::path(file).replace_extension(ending); };
    model::LoadOptions options;
    options.cellsOnly = true;
    const model::LoadResult loaded = model::loadModel(cells.empty() ? beside(".ma") : cells, options);
    if (!cells.empty() && !loaded.model) {
        throw language::DiagnosticError(
            *std::ranges::find(loaded.diagnostics, language::Severity::Error, &language::Diagnostic::severity));
    }
    if (!cells.empty()) {
        // Throws the reason for the mismatch.
        recording::openRecording(file, {.model = loaded.model, .extensions = extensions});
    }
    for (const char* ending : {".json", ".geojson", ".gpkg", ".shp"}) {
        try {
            if (std::error_code ignored; !loaded.model && exists(beside(ending), ignored)) {
                return RunOrigin::ofFile(file, nullptr, extensions, beside(ending));
            }
        } catch (const FileError&) {
            continue;
        }
    }
    return RunOrigin::ofFile(file, loaded.model, extensions);
}

void addPlacingAction(EventBus& bus, QMenu& menu, QWidget& window) {
    QAction* place = addAction(
        menu,
        {"placeLog", QObject::tr("Place the &Log's Cells…"),
         QObject::tr("Choose the scenario, the polygons or the model that the open log is of")},
        [&bus, &window] {
            const QString log = QString::fromStdString(bus.latest<RunChanged>().run->file);
            const QString cells = QFileDialog::getOpenFileName(
                &window, QObject::tr("Place the Log's Cells"), QFileInfo(log).path(),
                QObject::tr("Scenarios, shapes and models (*.json *.geojson *.gpkg *.shp *.ma);;All files (*)"));
            if (!cells.isEmpty()) {
                bus.publish(RecordingChosen{log, cells});
            }
        });
    place->setEnabled(false);
    bus.subscribe<RunChanged>(place, [place](const RunChanged& event) {
        place->setEnabled(event.run && event.run->isRecording() && !event.run->source);
    });
}

}  // namespace tessera::studio
