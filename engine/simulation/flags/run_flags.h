#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/model/loading/load_model.h"
#include "engine/simulation/flags/setting.h"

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
    /// Applies the flag's value to a RunSpec. Throws SettingError.
    void (*apply)(RunSpec&, const std::string&);
};

std::span<const RunFlag> runFlagTable();

/// The flags of a run. Code sets and asks for them by Setting, with typed values. They keep the text in which they were
/// given, so that they can be stored and shown as the user wrote them. Members throw SettingError.
class RunFlags {
public:
    struct Given {
        const RunFlag* flag;
        std::string value;

        template <typename Value>
        [[nodiscard]] bool is(Setting<Value> setting) const {
            return flag->name == setting.flag;
        }
    };

    /// Reads flags separated by white space, with values attached or separate. The value of --swap may stand in double
    /// quotes.
    static RunFlags parse(std::string_view text);

    /// Sets a flag, replacing its earlier value; --set and --swap replace only a value for the same name. Interventions
    /// accumulate.
    template <typename Value>
    RunFlags& set(Setting<Value> setting, const std::type_identity_t<Value>& value) {
        return set(setting.flag, flagText(value));
    }
    RunFlags& set(Setting<void> setting) { return set(setting.flag); }
    /// Sets a flag from text that a user or a file has given, replacing earlier values in the same way.
    RunFlags& set(std::string_view name, const std::string& value = {});
    template <typename... Values>
    RunFlags& remove(Setting<Values>... settings) {
        (remove(settings.flag), ...);
        return *this;
    }
    RunFlags& remove(std::string_view name);
    /// Makes quantized cells step by the delays of their rules, unless the flags say how they step.
    RunFlags& stepByDelays() { return has(setting::keepAlive) ? *this : set(setting::keepAlive, {}); }
    /// These flags, overridden by `other`. Its quantum or strategy replaces the one here, whatever their kinds.
    [[nodiscard]] RunFlags with(const RunFlags& other) const;

    /// True if any of the settings is given.
    template <typename... Values>
    [[nodiscard]] bool has(Setting<Values>... settings) const {
        return (has(settings.flag) || ...);
    }
    [[nodiscard]] bool has(std::string_view name) const;
    [[nodiscard]] bool hasQuantum() const { return has(setting::quantum, setting::doublingQuantum); }
    /// The flags of one setting alone.
    template <typename Value>
    [[nodiscard]] RunFlags only(Setting<Value> setting) const {
        return only(setting.flag);
    }
    /// The flags that decide how the model is loaded.
    [[nodiscard]] RunFlags ofModel() const;
    [[nodiscard]] const std::vector<Given>& given() const { return given_; }
    [[nodiscard]] std::string text() const;
    /// Saves or loads the flags. Loading adds to those that are already set.
    void transfer(StateArchive& archive);
    /// Turns the flags into a RunSpec, and refuses flags that make no sense together.
    [[nodiscard]] RunSpec spec() const;

private:
    [[nodiscard]] RunFlags only(std::string_view name) const;

    std::vector<Given> given_;
    /// The values of --intervene, of which there may be too many to search one by one.
    std::set<std::string> interventions_;
};

}  // namespace tessera::simulation
