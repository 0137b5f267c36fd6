#include <fstream>

#include <QJsonDocument>

#include "app/studio/keeping/view_file.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/window/targets.h"
#include "tests/fuzz/window/unattended_window.h"

namespace tessera::test {
namespace {

/// The model has planes, ports and a zone, so that all controls of a view apply. Its run is short whatever the stop
/// time.
std::filesystem::path writeViewedModel() {
    std::filesystem::path path = startAsNewUser() / "m.ma";
    std::ofstream(path)
        << "[parameters] p : 1 0 5 [top] components : c\n"
           "[c] type : cell dim : (3,4,2) arithmetic : standard neighborPorts : depth localTransition : r zone : r { "
           "(0,0,0) }\n"
           "[r] rule : { ~out := self + p * cellPos(1); ~depth := time; } 100 { time < 500 } rule : { } 0 { t }\n";
    return path;
}

QJsonObject stateOf(UnattendedWindow& studio) {
    QJsonObject state;
    studio.bus.publish(studio::StateWanted{state});
    return state;
}

/// Starting a window takes several times as long as opening a model, so each window serves a number of inputs. The last
/// window is never deleted, as it must not be destroyed along with static objects.
UnattendedWindow& sharedWindow() {
    constexpr int inputsOfAWindow = 25;
    static UnattendedWindow* studio = nullptr;
    static int inputs = 0;
    if (inputs++ % inputsOfAWindow == 0) {
        delete studio;
        studio = new UnattendedWindow;
    }
    return *studio;
}

}  // namespace

void fuzzView(std::string_view bytes) {
    const std::filesystem::path model = writeViewedModel();
    const QString name = QString::fromStdString(model);
    std::ofstream(model.parent_path() / "m.view", std::ios::binary) << bytes;
    QJsonObject kept;
    try {
        kept = studio::readViewFileOf(name);
    } catch (const language::DiagnosticError& error) {
        // The panels get nothing from an unreadable file, so the model need not be opened.
        show({error.diagnostic()});
        return;
    }
    UnattendedWindow& studio = sharedWindow();
    if (kept.contains("preview")) {
        studio.bus.publish(studio::PreviewWanted{});
    }
    studio.open(model);
    studio.paint();
    if (!kept.value("figure").toObject().isEmpty()) {
        studio.press("export");
    }
    studio.press("closeFile");
    promise(studio.bus.latest<studio::ModelFileChosen>().path.isEmpty(), "the model closes");
    // What the window has written back is read without an error.
    studio::readViewFileOf(name);
}

std::vector<std::string> viewSeeds() {
    const std::filesystem::path model = writeViewedModel();
    UnattendedWindow studio;
    studio.open(model);
    std::vector<std::string> seeds;
    for (const char* action : {"step", "splitView", "show-series", "show-grafcell", "show-comparison"}) {
        studio.press(action);
        studio.settle();
        seeds.push_back(QJsonDocument(stateOf(studio)).toJson(QJsonDocument::Compact).toStdString());
    }
    return seeds;
}

}  // namespace tessera::test
