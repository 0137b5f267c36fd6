#include "app/studio/comparing/comparison_results.h"

#include <QJsonArray>

#include "engine/base/setting_values.h"

namespace tessera::studio {

namespace {

QString jsonOf(const recording::Series& series) {
    // The series is one string and not an array, so that it takes one line of the JSON file.
    QStringList words;
    for (const recording::Sample& sample : series.samples()) {
        words << QString::number(sample.time.milliseconds(), 'g', 10) << QString::number(sample.value, 'g', 8);
    }
    return words.join(' ');
}

void readInto(recording::Series& series, const QJsonValue& json) {
    const QStringList words = json.toString().split(' ');
    double last = 0;
    for (qsizetype i = 0; i + 1 < words.size(); i += 2) {
        last = std::fmax(last, words[i].toDouble());
        series.add(Time::fromMilliseconds(last), words[i + 1].toDouble());
    }
}

QJsonArray jsonOf(const std::vector<analysis::Deviation>& deviations) {
    QJsonArray all;
    for (const auto& [name, largest, scale] : deviations) {
        all << QJsonObject{{"name", QString::fromStdString(name)}, {"largest", largest}, {"scale", scale}};
    }
    return all;
}

std::vector<analysis::Deviation> deviationsOf(const QJsonValue& json) {
    std::vector<analysis::Deviation> all;
    for (const QJsonValue each : json.toArray()) {
        all.push_back({each["name"].toString().toStdString(), each["largest"].toDouble(), each["scale"].toDouble()});
    }
    return all;
}

QJsonObject jsonOf(const analysis::Trial& trial) {
    return {{"outputs", static_cast<qint64>(trial.statistics.outputs)},
            {"messages", static_cast<qint64>(trial.messages)},
            {"samples", static_cast<qint64>(trial.error.samples)},
            {"absolute", trial.error.accumulatedAbsolute},
            {"relative", trial.error.accumulatedRelative},
            {"largest", trial.error.largest},
            {"evaluations", static_cast<qint64>(trial.statistics.evaluations)},
            {"ports", jsonOf(trial.error.ports)},
            {"measures", jsonOf(trial.error.measures)},
            {"drift", trial.error.drift},
            {"seconds", trial.seconds},
            {"remark", QString::fromStdString(trial.remark)},
            {"failed", trial.failed}};
}

analysis::Trial trialOf(const QJsonValue& json, const simulation::RunFlags& flags) {
    const auto count = [&](const char* key) { return static_cast<std::uint64_t>(json[key].toInteger()); };
    analysis::Trial trial{.flags = flags,
                          .messages = count("messages"),
                          .seconds = json["seconds"].toDouble(),
                          .complete = true,
                          .remark = json["remark"].toString().toStdString(),
                          .failed = json["failed"].toBool()};
    trial.statistics.outputs = count("outputs");
    trial.statistics.evaluations = count("evaluations");
    trial.error.ports = deviationsOf(json["ports"]);
    trial.error.measures = deviationsOf(json["measures"]);
    trial.error.drift = json["drift"].toDouble();
    trial.error.samples = count("samples");
    trial.error.accumulatedAbsolute = json["absolute"].toDouble(undefined);
    trial.error.accumulatedRelative = json["relative"].toDouble(undefined);
    trial.error.largest = json["largest"].toDouble(undefined);
    return trial;
}

}  // namespace

QJsonObject ComparisonResults::json() const {
    QJsonArray all;
    for (const viz::ComparedRun& run : runs) {
        QJsonArray flags;
        for (const auto& [flag, value] : run.flags.given()) {
            flags << QString::fromStdString(std::string(flag->name) + ' ' + value);
        }
        all << QJsonObject{{"name", run.name},
                           {"flags", flags},
                           {"reference", static_cast<qint64>(run.reference)},
                           {"ink", run.ink},
                           {"trial", run.trial ? jsonOf(*run.trial) : QJsonValue()},
                           {"row", QString::fromStdString(run.row)},
                           {"error", jsonOf(run.error)},
                           {"outputs", jsonOf(run.outputs)}};
    }
    return {{"runs", all},
            {"header", QString::fromStdString(header)},
            {"stop", QString::fromStdString(formatTime(stop))},
            {"text", text},
            {"settings", settings}};
}

ComparisonResults ComparisonResults::of(const QJsonObject& json) {
    const QJsonArray all = json["runs"].toArray();
    ComparisonResults results{{},
                              json["header"].toString().toStdString(),
                              parseTime(json["stop"].toString().toStdString()).value_or(Time()),
                              json["text"].toString(),
                              json["settings"].toString()};
    try {
        for (const QJsonValue kept : all) {
            viz::ComparedRun& run = results.runs.emplace_back(viz::ComparedRun{kept["name"].toString()});
            for (const QJsonValue flag : kept["flags"].toArray()) {
                run.flags.set(flag.toString().section(' ', 0, 0).toStdString(),
                              flag.toString().section(' ', 1).toStdString());
            }
            run.reference = std::clamp<qint64>(kept["reference"].toInteger(), 0, all.size() - 1);
            run.ink = kept["ink"].toInt();
            run.trial = kept["trial"].isObject() ? std::optional(trialOf(kept["trial"], run.flags)) : std::nullopt;
            run.row = kept["row"].toString().toStdString();
            readInto(run.error, kept["error"]);
            readInto(run.outputs, kept["outputs"]);
        }
    } catch (const SettingError&) {
        return {};
    }
    return results;
}

}  // namespace tessera::studio
