#include "engine/remote/mpi_workers.h"

#include <unordered_map>

#include "engine/remote/rank_reports.h"
#include "engine/remote/wire.h"

namespace tessera::remote {

namespace {

using recording::Replay;

enum class Request : std::uint8_t {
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
void announce(Peers& peers, Request request, std::uint64_t replay, const Arguments&... arguments) {
    peers.broadcast(pack(static_cast<std::uint8_t>(request), replay, pack(arguments...)));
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

void imitate(Request request, const std::string& arguments, Replay& replay) {
    if (request == Request::Advance || request == Request::Proceed) {
        replay.listChanges(unpacked<bool>(arguments));
        request == Request::Advance ? replay.advance() : replay.proceed();
    } else if (request == Request::Approach) {
        replay.approach(unpacked<Time>(arguments));
    } else if (request == Request::Intervene) {
        replay.intervene(unpacked<simulation::Intervention>(arguments));
    } else if (request == Request::Value) {
        const auto [where, time] = unpacked<std::pair<recording::CellPort, Time>>(arguments);
        gatherValue(replay.simulation(), where, time);
    } else if (request == Request::Layer) {
        const auto [layer, time] = unpacked<std::pair<recording::Layer, Time>>(arguments);
        gatherLayer(replay.simulation(), layer, time);
    } else if (request == Request::Firings) {
        gatherFirings(replay.simulation());
    } else if (request == Request::Digest) {
        static_cast<void>(replay.digest(unpacked<Time>(arguments)));
    } else {
        static_cast<void>(replay.closingReport(unpacked<Time>(arguments)));
    }
}

}  // namespace

/// The root's replay of a run that is split over ranks, which has the others repeat each of its moves.
class MpiWorkers::SplitReplay final : public Replay {
public:
    SplitReplay(MpiWorkers& workers, std::shared_ptr<const model::Model> model, simulation::RunSpec spec)
        : Replay(std::move(model), std::move(spec)), mpiWorkers_(workers), number_(workers.lastReplay_) {}

    ~SplitReplay() override {
        try {
            if (!mpiWorkers_.broken_) {
                tell(Request::Close);
            }
        } catch (const std::exception&) {
            mpiWorkers_.broken_ = true;
        }
    }

    void advance() override {
        move(Request::Advance, wantsCellOutputs());
        Replay::advance();
    }
    void proceed() override {
        move(Request::Proceed, wantsCellOutputs());
        Replay::proceed();
    }
    void approach(Time time) override {
        move(Request::Approach, std::max(time, Time()));
        Replay::approach(std::max(time, Time()));
    }
    void intervene(const simulation::Intervention& intervention) override {
        tell(Request::Intervene, intervention);
        Replay::intervene(intervention);
    }

    [[nodiscard]] double value(const recording::CellPort& where, Time time) const override {
        if (spaces_[where.space].isSum(where.port)) {
            return sumAt(where, time);
        }
        if (const auto heard = emitted_.find(keyOf(where)); heard != emitted_.end() && time == now()) {
            return heard->second;
        }
        tell(Request::Value, where, time);
        return gatherValue(simulation(), where, time);
    }
    void copyLayer(const recording::Layer& layer, Time time, std::vector<double>& values) const override {
        if (spaces_[layer.space].isSum(layer.port)) {
            copySum(layer, time, values);
            return;
        }
        tell(Request::Layer, layer, time);
        values = gatherLayer(simulation(), layer, time);
    }
    [[nodiscard]] std::vector<std::uint64_t> firingCounts() const override {
        tell(Request::Firings);
        return gatherFirings(simulation());
    }
    [[nodiscard]] std::vector<language::Diagnostic> closingReport(Time stop) const override {
        tell(Request::ClosingReport, stop);
        return Replay::closingReport(stop);
    }
    [[nodiscard]] std::uint64_t digest(Time time) const override {
        tell(Request::Digest, time);
        return Replay::digest(time);
    }

private:
    template <typename... Arguments>
    void tell(Request request, const Arguments&... arguments) const {
        announce(mpiWorkers_.peers_, request, number_, arguments...);
    }

    template <typename Argument>
    void move(Request request, const Argument& argument) {
        emitted_ = Emitted();
        tell(request, argument);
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

    MpiWorkers& mpiWorkers_;
    std::uint64_t number_;
    /// The values emitted in the last move. Callers read those next, and asking the ranks for each one would be slow.
    Emitted emitted_;
};

void MpiWorkers::share(const recording::RunSource& source) {
    announce(peers_, Request::Share, 0, source);
}

std::unique_ptr<Replay> MpiWorkers::open(const simulation::RunFlags& flags, std::shared_ptr<const model::Model> model) {
    simulation::RunSpec spec = splitSpec(flags, peers_);
    if (const std::string reason = simulation::whyUnfit(spec.settings, *model); !reason.empty()) {
        throw language::DiagnosticError(
            model->text->diagnostic(language::Severity::Error, model->components.front().span, reason));
    }
    announce(peers_, Request::Open, ++lastReplay_, flags);
    try {
        return std::make_unique<SplitReplay>(*this, std::move(model), std::move(spec));
    } catch (const language::DiagnosticError& error) {
        broken_ = true;
        throw Broken(error.diagnostic().message);
    }
}

std::unique_ptr<analysis::Workers> MpiWorkers::workers(const analysis::Assignment& assignment) {
    announce(peers_, Request::Study, 0, assignment);
    return analysis::Workers::here(assignment, 1, &peers_);
}

void MpiWorkers::dismiss() {
    announce(peers_, Request::Dismiss, 0);
}

void MpiWorkers::follow(Peers& peers, const std::shared_ptr<const model::Extensions>& extensions) {
    recording::RunSource source;
    std::map<std::uint64_t, Replay> replays;
    while (true) {
        std::uint8_t code = 0;
        std::uint64_t number = 0;
        std::string arguments;
        unpack(peers.broadcast({}), code, number, arguments);
        switch (const auto request = static_cast<Request>(code)) {
            case Request::Dismiss: return;
            case Request::Close: replays.erase(number); break;
            case Request::Share:
                source = unpacked<recording::RunSource>(arguments);
                source.extensions = extensions;
                break;
            case Request::Study: {
                auto assignment = unpacked<analysis::Assignment>(arguments);
                assignment.source.extensions = extensions;
                analysis::Workers::follow(assignment, 1, peers, [] { return true; });
                break;
            }
            case Request::Open:
                source.flags = unpacked<simulation::RunFlags>(arguments);
                replays.try_emplace(number, source.load(), splitSpec(source.flags, peers));
                break;
            default: try { imitate(request, arguments, replays.at(number));
                } catch (const language::DiagnosticError&) {
                    continue;  // The run has failed on all ranks, and the root says why.
                }
        }
    }
}

}  // namespace tessera::remote
