#include "app/studio/keeping/view_file.h"

#include <QFileInfo>
#include <QJsonDocument>

#include "engine/base/system/output_file.h"
#include "engine/language/source_loader.h"

namespace tessera::studio {

namespace {

constexpr int viewFormat = 1;

std::filesystem::path viewFileOf(const QString& model) {
    return std::filesystem::path(model.toStdString()).replace_extension(".view");
}

}  // namespace

QJsonObject readViewFileOf(const QString& model) {
    const std::filesystem::path path = viewFileOf(model);
    if (std::error_code ignored; model.isEmpty() || !std::filesystem::exists(path, ignored)) {
        return {};
    }
    std::string failure;
    const language::SourceFile file(path.string(), language::readText(path, failure).text);
    QJsonParseError error{};
    const QJsonDocument json = QJsonDocument::fromJson(QByteArray::fromStdString(std::string(file.text())), &error);
    if (failure.empty() && !json.isObject()) {
        failure = json.isNull() ? error.errorString().toStdString() : "expected an object";
    } else if (failure.empty() && json["format"].toInt(viewFormat) > viewFormat) {
        failure = "a later release has written it";
    }
    if (!failure.empty()) {
        throw language::DiagnosticError(file.warning(
            file.text().substr(std::min<std::size_t>(std::max(error.offset - 1, 0), file.text().size()), 1),
            "the model's views are not brought back, and this file is left as it is: " + failure));
    }
    return json.object();
}

void writeViewFileOf(const QString& model, QJsonObject state) {
    state["format"] = viewFormat;
    OutputFile file(viewFileOf(model));
    file.write(QJsonDocument(state).toJson().toStdString());
    file.commit();
}

}  // namespace tessera::studio
