#pragma once

#include "engine/analysis/workers/assignment.h"
#include "engine/base/packet.h"
#include "engine/live/order.h"
#include "engine/recording/saved/run_source.h"
#include "engine/remote/protocol.h"

namespace tessera::remote {

/// Writes values into a message, or reads them from one, field by field. What is read is a valid value of its type;
/// whether it fits the model is for the caller to check. Reading throws FileError or SettingError.
class Wire {
public:
    explicit Wire(StateArchive& archive) : archive_(archive) {}

    template <typename... Values>
    void operator()(Values&... values) {
        (transfer(values), ...);
    }

private:
    template <typename Number>
        requires std::is_arithmetic_v<Number>
    void transfer(Number& number) {
        archive_.value(number);
    }

    template <typename Enum>
    void choice(Enum& value, Enum last) {
        archive_.value(value);
        archive_.require(value <= last);
    }

    template <typename Value>
    void transfer(std::optional<Value>& value) {
        if (archive_.count(value ? 1 : 0) != 0) {
            transfer(value ? *value : value.emplace());
        }
    }

    template <typename First, typename Second>
    void transfer(std::pair<First, Second>& pair) {
        (*this)(pair.first, pair.second);
    }

    template <typename Value>
    void transfer(std::vector<Value>& values) {
        if constexpr (std::is_arithmetic_v<Value>) {
            archive_.list(values);
        } else {
            for (std::size_t i = 0, count = archive_.count(values.size()); i < count; ++i) {
                transfer(archive_.loading() ? values.emplace_back() : values[i]);
            }
        }
    }

    template <typename Value>
    void transfer(std::set<Value>& values) {
        std::vector<Value> list(values.begin(), values.end());
        transfer(list);
        values = {list.begin(), list.end()};
    }

    void transfer(bool& flag) { archive_.flag(flag); }
    void transfer(std::string& text) { archive_.text(text); }
    void transfer(CellIndex& cell) { transfer(cell.value); }
    void transfer(std::filesystem::path& path);
    void transfer(Time& time) { archive_.value(time); }
    void transfer(language::Location& location);
    void transfer(language::Note& note) { (*this)(note.location, note.message); }
    void transfer(language::Diagnostic& diagnostic);
    void transfer(simulation::RunFlags& flags) { flags.transfer(archive_); }
    void transfer(std::shared_ptr<const simulation::RunFlags>& flags);
    void transfer(simulation::Intervention& intervention);
    void transfer(recording::RunSource& source);
    void transfer(recording::Layer& layer);
    void transfer(recording::CellPort& cell) { (*this)(cell.space, cell.port, cell.cell); }
    void transfer(recording::Sample& sample) { (*this)(sample.time, sample.value); }
    void transfer(analysis::Selection& selection);
    void transfer(Box& box) { (*this)(box.first, box.last); }
    void transfer(analysis::Comparison& comparison);
    void transfer(analysis::Assignment& assignment);
    void transfer(analysis::Outcome& outcome) { outcome.transfer(archive_); }
    void transfer(analysis::Probe& probe);
    void transfer(analysis::Question& question);
    void transfer(analysis::Explanation::Line& line);
    void transfer(analysis::Explanation::Evaluation& evaluation);
    void transfer(analysis::Explanation& explanation);
    void transfer(analysis::BreakpointHit& hit) { (*this)(hit.cell, hit.reason, hit.rounds, hit.component); }
    void transfer(live::Order& order);
    /// Transfers a snapshot without its frames, traces and explanation.
    void transfer(live::Snapshot& snapshot);

    StateArchive& archive_;
};

template <typename... Values>
std::string pack(Values... values) {
    PacketWriter writer;
    Wire{writer}(values...);
    return std::move(writer.packet);
}

/// Reads values from bytes. The values must be newly constructed, and the bytes must hold nothing else.
template <typename... Values>
void unpack(std::string_view bytes, Values&... values) {
    PacketReader reader(bytes);
    Wire{reader}(values...);
    reader.require(reader.atEnd());
}

}  // namespace tessera::remote
