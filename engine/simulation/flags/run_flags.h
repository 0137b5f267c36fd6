#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/model/loading/load_model.h"
#include "engine/simulation/settings/run_settings.h"

namespace tessera::simulation {

/// All that decides a run, given the model's files.
struct RunSpec {
    model::LoadOptions load;
    RunSettings settings;
    Time stop = Time::infinity();
};

/// Describes one flag that sets up a run.
/// It is a row of the table that the command line, sweep lists and recordings all read.
struct RunFlag {
    enum class Group : std::uint8_t { Model, Run, Quantization, Integration };

    /// The first name is the one that recordings store. Either may be short or long; the second may be empty.
    std::string_view name;
    std::string_view alias;
    /// What the help calls the value; empty for a flag that has none.
    std::string_view value;
    Group group;
    std::string_view help;
    /// Throws SettingError.
    void (*apply)(RunSpec&, const std::string&);
};

std::span<const RunFlag> runFlagTable();

/// The flags of a run, kept as text so that they can be stored, shown and combined. Members throw SettingError.
class RunFlags {
public:
    struct Given {
        const RunFlag* flag;
        std::string value;
    };

    /// Reads flags separated by white space, with values attached or separate.
    static RunFlags parse(std::string_view text);

    /// Replaces an earlier value of the same flag; for --set, of the same parameter. Interventions add up.
    RunFlags& set(std::string_view name, const std::string& value = {});
    RunFlags& remove(std::string_view name);
    /// These flags, overridden by `other`. Its quantum or strategy replaces the one here, whatever their kinds.
    [[nodiscard]] RunFlags with(const RunFlags& other) const;

    [[nodiscard]] bool has(std::string_view name) const;
    [[nodiscard]] const std::vector<Given>& given() const { return given_; }
    [[nodiscard]] std::string text() const;
    /// Refuses flags that make no sense together.
    [[nodiscard]] RunSpec spec() const;

private:
    std::vector<Given> given_;
};

}  // namespace tessera::simulation
