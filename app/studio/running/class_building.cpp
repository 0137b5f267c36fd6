#include "app/studio/running/class_building.h"

#include <QDir>
#include <QFileInfo>
#include <QPointer>
#include <QProgressDialog>

#include "app/studio/bus/events.h"
#include "app/studio/running/plugin_approval.h"
#include "app/studio/shell/background_job.h"
#include "engine/base/text.h"
#include "engine/cdpp/class_builder.h"

namespace tessera::studio {
namespace {

/// Asks whether to build a model's classes, builds them, and loads the resulting plugin.
class ClassBuilding final : public QObject {
public:
    ClassBuilding(EventBus& bus, QWidget& window) : QObject(&window), bus_(bus), window_(window) {
        bus.subscribe<ClassesWanted>(this, [this](const ClassesWanted& event) { offer(event); });
        bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen&) {
            job_.cancel();
            finish({});
        });
    }

private:
    static bool uses(const ClassesWanted& model, const cdpp::ClassFolder& classes) {
        const std::string text = toLower(model.text->text());
        return model.lacking || std::ranges::any_of(classes.names, [&](const std::string& name) {
                   return text.find('@' + toLower(name)) != std::string::npos;
               });
    }

    void offer(const ClassesWanted& model) {
        const auto classes = cdpp::findClassesBeside(model.model.toStdString());
        if (!classes || progress_) {
            return;
        }
        const std::filesystem::path plugin = classes->folder / "classes.so";
        auto libraries = model.extensions ? model.extensions->libraries() : std::vector<std::filesystem::path>();
        const bool loaded = std::erase(libraries, plugin) > 0;
        if (loaded ? !classes->isNewerThan(plugin) : !uses(model, *classes)) {
            return;
        }
        const QString what =
            (loaded ? tr("The C++ classes of this model have changed:\n\n%1\n\nCompile them into %2 again, and run it?")
                    : tr("This model uses atomic models that are written in C++:\n\n%1\n\nCompile them into %2, and "
                         "run it?"))
                .arg(QString::fromStdString(classes->folder), QString::fromStdString(plugin.filename()));
        if (trustsNativeCode(window_, tr("Build the classes?"), what)) {
            libraries.push_back(plugin);
            build(*classes, libraries, QFileInfo(model.model).absolutePath());
        }
    }

    /// The last of the libraries is the one to build.
    void build(const cdpp::ClassFolder& classes, const std::vector<std::filesystem::path>& libraries,
               const QString& modelFolder) {
        constexpr int percent = 100;
        progress_ = new QProgressDialog(tr("Compiling the classes…"), tr("Cancel"), 0, percent, &window_);
        progress_->setWindowTitle(tr("Building"));
        progress_->show();
        connect(progress_, &QProgressDialog::canceled, this, [this] {
            job_.cancel();
            finish({});
        });
        job_.start(
            [=, this](BackgroundJob::Context& job) {
                const cdpp::BuildResult result = cdpp::buildClasses(classes, libraries.back(), [&](double part) {
                    job.post([this, part] { progress_->setValue(static_cast<int>(part * percent)); });
                    return !job.cancelled();
                });
                const auto extensions =
                    result.classes.empty() ? nullptr : std::make_shared<model::Extensions>(libraries);
                job.post([=, this] {
                    finish(result.diagnostics, !extensions);
                    if (extensions) {
                        QDir::setCurrent(modelFolder);  // CD++ classes open their files by relative paths.
                        bus_.publish(PluginsApproved{extensions});
                    }
                });
            },
            [this](const QString& error) { finish({{language::Severity::Error, {}, error.toStdString(), {}}}, true); });
    }

    void finish(const std::vector<language::Diagnostic>& diagnostics, bool failed = false) {
        if (progress_) {
            progress_->disconnect(this);
            progress_->hide();
            std::exchange(progress_, nullptr)->deleteLater();
        }
        bus_.publish(ProblemsFound{ProblemsFound::Source::Classes, diagnostics, failed});
    }

    EventBus& bus_;
    QWidget& window_;
    /// The progress dialog; null unless a build is under way.
    QPointer<QProgressDialog> progress_;
    BackgroundJob job_;
};

}  // namespace

void offerToBuildClasses(EventBus& bus, QWidget& window) {
    new ClassBuilding(bus, window);
}

}  // namespace tessera::studio
