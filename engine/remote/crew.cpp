#include "engine/remote/crew.h"

#include <unordered_map>

#include "engine/remote/rank_reports.h"
#include "engine/remote/wire.h"

namespace tessera::remote {

namespace {

using recording::Replay;

enum class Deed : std::uint8_t {
    Share,
    Open,
    Close,
    Dismiss,
    Study,
    Advance,
    Proceed,
    Approach,
    Intervene,
    Value,
    Layer,
    Firings,
    Digest,
    ClosingReport
};

template <typename... Arguments>
void announce(Peers& peers, Deed deed, std::uint64_t replay, const Arguments&... arguments) {
    peers.broadcast(pack(static_cast<std::uint8_t>(deed), replay, pack(arguments...)));
}

template <typename Value>
Value unpacked(const std::string& bytes) {
    Value value{};
    unpack(bytes, value);
    return value;
}

simulation::RunSpec splitSpec(const simulation::RunFlags& flags, Peers& peers) {
    simulation::RunSpec spec = flags.spec();
    spec.settings.peers = &peers;
    spec.settings.ranksObserveAlike = true;
    return spec;
}

void imitate(Deed deed, const std::string& arguments, Replay& replay) {
    if (deed == Deed::Advance || deed == Deed::Proceed) {
        replay.listChanges(unpacked<bool>(arguments));
        deed == Deed::Advance ? replay.advance() : replay.proceed();
    } else if (deed == Deed::Approach) {
        replay.approach(unpacked<Time>(arguments));
    } else if (deed == Deed::Intervene) {
        replay.intervene(unpacked<simulation::Intervention>(arguments));
    } else if (deed == Deed::Value) {
        const auto [where, time] = unpacked<std::pair<recording::CellPort, Time>>(arguments);
        gatherValue(replay.simulation(), where, time);
    } else if (deed == Deed::Layer) {
        const auto [layer, time] = unpacked<std::pair<recording::Layer, Time>>(arguments);
        gatherLayer(replay.simulation(), layer, time);
    } else if (deed == Deed::Firings) {
        gatherFirings(replay.simulation());
    } else if (deed == Deed::Digest) {
        static_cast<void>(replay.digest(unpacked<Time>(arguments)));
    } else {
        static_cast<void>(replay.closingReport(unpacked<Time>(arguments)));
    }
}

}  // namespace

/// The root's replay of a run that is split over ranks, which has the others repeat each of its moves.
class Crew::SplitReplay final : public Replay {
public:
    SplitReplay(Crew& crew, std::shared_ptr<const model::Model> model, simulation::RunSpec spec)
        : Replay(std::move(model), std::move(spec)), crew_(crew), number_(crew.lastReplay_) {}

    ~SplitReplay() override {
        try {
            if (!crew_.broken_) {
                tell(Deed::Close);
            }
        } catch (const std::exception&) {
            crew_.broken_ = true;
        }
    }

    void advance() override {
        move(Deed::Advance, wantsCellOutputs());
        Replay::advance();
    }
    void proceed() override {
        move(Deed::Proceed, wantsCellOutputs());
        Replay::proceed();
    }
    void approach(Time time) override {
        move(Deed::Approach, std::max(time, Time()));
        Replay::approach(std::max(time, Time()));
    }
    void intervene(const simulation::Intervention& intervention) override {
        tell(Deed::Intervene, intervention);
        Replay::intervene(intervention);
    }

    [[nodiscard]] double value(const recording::CellPort& where, Time time) const override {
        if (spaces_[where.space].isSum(where.port)) {
            return sumAt(where, time);
        }
        if (const auto heard = emitted_.find(keyOf(where)); heard != emitted_.end() && time == now()) {
            return heard->second;
        }
        tell(Deed::Value, where, time);
        return gatherValue(simulation(), where, time);
    }
    void copyLayer(const recording::Layer& layer, Time time, std::vector<double>& values) const override {
        if (spaces_[layer.space].isSum(layer.port)) {
            copySum(layer, time, values);
            return;
        }
        tell(Deed::Layer, layer, time);
        values = gatherLayer(simulation(), layer, time);
    }
    [[nodiscard]] std::vector<std::uint64_t> firingCounts() const override {
        tell(Deed::Firings);
        return gatherFirings(simulation());
    }
    [[nodiscard]] std::vector<language::Diagnostic> closingReport(Time stop) const override {
        tell(Deed::ClosingReport, stop);
        return Replay::closingReport(stop);
    }
    [[nodiscard]] std::uint64_t digest(Time time) const override {
        tell(Deed::Digest, time);
        return Replay::digest(time);
    }

private:
    template <typename... Arguments>
    void tell(Deed deed, const Arguments&... arguments) const {
        announce(crew_.peers_, deed, number_, arguments...);
    }

    template <typename Argument>
    void move(Deed deed, const Argument& argument) {
        emitted_ = Emitted();
        tell(deed, argument);
    }

    [[nodiscard]] std::size_t keyOf(const recording::CellPort& where) const {
        return (where.cell.value * spaces_[where.space].ports.size() + where.port) * spaces_.size() + where.space;
    }

    void cellOutputs(Time time, model::ComponentId space, std::span<const simulation::CellOutput> outputs,
                     const TuplePool& tuples) override {
        Replay::cellOutputs(time, space, outputs, tuples);
        for (const simulation::CellOutput& output : outputs) {
            emitted_[keyOf({simulation().model().components[space].index, output.port, output.cell})] =
                tuples.first(output.value);
        }
    }

    using Emitted = std::unordered_map<std::size_t, double>;

    Crew& crew_;
    std::uint64_t number_;
    /// The values emitted in the last move. Callers read those next, and asking the ranks for each one would be slow.
    Emitted emitted_;
};

void Crew::share(const recording::RunSource& source) {
    announce(peers_, Deed::Share, 0, source);
}

std::unique_ptr<Replay> Crew::open(const simulation::RunFlags& flags, std::shared_ptr<const model::Model> model) {
    simulation::RunSpec spec = splitSpec(flags, peers_);
    if (const std::string reason = simulation::whyUnfit(spec.settings, *model); !reason.empty()) {
        throw language::DiagnosticError(
            model->text->diagnostic(language::Severity::Error, model->components.front().span, reason));
    }
    announce(peers_, Deed::Open, ++lastReplay_, flags);
    try {
        return std::make_unique<SplitReplay>(*this, std::move(model), std::move(spec));
    } catch (const language::DiagnosticError& error) {
        broken_ = true;
        throw Broken(error.diagnostic().message);
    }
}

std::unique_ptr<analysis::Workers> Crew::workers(const analysis::Assignment& assignment) {
    announce(peers_, Deed::Study, 0, assignment);
    return analysis::Workers::here(assignment, 1, &peers_);
}

void Crew::dismiss() {
    announce(peers_, Deed::Dismiss, 0);
}

void Crew::follow(Peers& peers, const std::shared_ptr<const model::Extensions>& extensions) {
    recording::RunSource source;
    std::map<std::uint64_t, Replay> replays;
    while (true) {
        std::uint8_t code = 0;
        std::uint64_t number = 0;
        std::string arguments;
        unpack(peers.broadcast({}), code, number, arguments);
        switch (const auto deed = static_cast<Deed>(code)) {
            case Deed::Dismiss: return;
            case Deed::Close: replays.erase(number); break;
            case Deed::Share:
                source = unpacked<recording::RunSource>(arguments);
                source.extensions = extensions;
                break;
            case Deed::Study: {
                auto assignment = unpacked<analysis::Assignment>(arguments);
                assignment.source.extensions = extensions;
                analysis::Workers::follow(assignment, 1, peers, [] { return true; });
                break;
            }
            case Deed::Open:
                source.flags = unpacked<simulation::RunFlags>(arguments);
                replays.try_emplace(number, source.load(), splitSpec(source.flags, peers));
                break;
            default: try { imitate(deed, arguments, replays.at(number));
                } catch (const language::DiagnosticError&) {
                    continue;  // The run has failed on all ranks, and the root says why.
                }
        }
    }
}

}  // namespace tessera::remote
