#pragma once

#include "app/studio/export/exporter.h"

class QCommandLineParser;

namespace tessera::studio {

/// The export that the command line asks for.
struct ExportScript {
    static void addOptions(QCommandLineParser& parser);
    /// Throws SettingError or DiagnosticError.
    explicit ExportScript(const QCommandLineParser& parser);

    QString model;
    Exporter::Request request;
    std::optional<Time> until;
    QStringList panels;
    /// The ports that views are to show, by the names of the views.
    std::map<QString, QString> ports;
    std::optional<int> form;
    /// The state of the panels to start from.
    QJsonObject state;
    /// True if the script remakes the model's last figure, in which case `state` also describes the run.
    bool remakes = false;

private:
    void takeFigure(const QJsonObject& figure);
    void takePanels(const QCommandLineParser& parser);
};

}  // namespace tessera::studio
