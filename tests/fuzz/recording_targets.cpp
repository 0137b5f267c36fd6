#include "engine/base/packet.h"
#include "engine/recording/open_recording.h"
#include "engine/recording/saved/replay.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/targets.h"

namespace tessera::test {

namespace {

struct Subject {
    std::shared_ptr<const model::Model> model;
    simulation::RunSettings settings;
};

/// The models to fuzz. Between them, they have every kind of state.
const std::vector<Subject>& subjects() {
    static const std::vector<Subject> all = [] {
        const std::string rule = "rule : { (0,1) / 2 + random } { 1 + cellPos(1) } { t }";
        const std::string rate = "derivative : { (0,1) - (0,0) + cellPos(1) } { t }";
        const std::string atomics =
            "[top] components : g@Generator q@Queue u@CPU d@Transducer w link : out@g in@q out@q in@u out@u done@q "
            "out@g arrived@d out@u solved@d out@u x@c out@g job@w "
            "[g] distribution : constant value : 0.002 [q] preparation : 1ms [u] distribution : constant value : 0.004 "
            "[c] in : x link : x in@c(0,0) "
            "[w] type : graph in : job stateVariables : n state : idle inf state : busy 3 external : idle busy job { t "
            "} { $n := 1; } internal : busy idle [r] ";
        const std::string space =
            "[top] components : c [c] type : cell dim : (2,2) border : wrapped neighbors : vonNeumann localTransition "
            ": r ";
        std::vector<Subject> made;
        for (const auto& [text, flags] : std::vector<std::pair<std::string, std::string>>{
                 {"[r] " + rule, ""},
                 {"[c] delay : inertial [r] " + rule, "-Q0.3 -c2ms"},
                 {"[c] dialect : 4 [r] " + rule, "-q0.2 -y0.5"},
                 {"[r] rule : { (0,0) + 0.1 } 1 { t }", "-q1 --look-ahead"},
                 {"[c] neighborPorts : a stateVariables : v [r] rule : { ~a := [1, time]; ~out := time; } { $v := 2; } "
                  "2 { t }",
                  ""},
                 {"[r] " + rate, "-q0.001"},
                 {"[r] " + rate, "--integrator qss2"},
                 {"[r] " + rate, "--integrator liqss1"},
                 {"[r] " + rate, "--integrator euler --step 1ms"},
                 {atomics + rule, ""},
                 {"[c] delay : hybrid neighborPorts : a [r] " + rule, ""}}) {
            const recording::RunSource source = sourceOf(space + text, flags + " -t1h");
            made.push_back({source.load(), source.flags.spec().settings});
            made.back().settings.engine = rules::Engine::Interpreter;
        }
        return made;
    }();
    return all;
}

}  // namespace

void fuzzLog(std::string_view bytes) {
    mayRefuse([&] { sample(*recording::openRecording(onDisk("a.log", bytes))); });
}

void fuzzSavedRun(std::string_view bytes) {
    mayRefuse([&] {
        auto saved = std::make_unique<recording::SavedRun>(onDisk("a.tsr", bytes));
        if (saved->source().load()->cellCount() < 1000) {
            recording::Replay replay(std::move(saved));
            replay.approach(replay.end());
            sample(replay);
        }
    });
}

void fuzzCheckpoint(std::string_view bytes) {
    if (bytes.empty()) {
        return;
    }
    const Subject& subject = subjects()[static_cast<unsigned char>(bytes[0]) % subjects().size()];
    mayRefuse([&] {
        simulation::Simulation run(subject.model, subject.settings);
        PacketReader reader(bytes.substr(1));
        run.transfer(reader);
        for (int round = 0; round < 20 && run.hasRoundBy(Time::infinity()); ++round) {
            run.step();
        }
    });
}

std::vector<std::string> checkpointSeeds() {
    std::vector<std::string> seeds;
    for (const Subject& subject : subjects()) {
        simulation::Simulation run(subject.model, subject.settings);
        run.runUntil(Time::fromMilliseconds(7));
        PacketWriter writer;
        writer.put(static_cast<std::uint8_t>(seeds.size()));
        run.transfer(writer);
        seeds.push_back(writer.packet);
    }
    return seeds;
}

}  // namespace tessera::test
