#include <fmt/format.h>

#include "tests/support/catch.h"
#include "tests/support/cdpp_classes.h"

namespace tessera::test {

namespace {

/// Builds a class that has no register.cpp. `onInput` is its external function, and `say(x)` sends x at once.
void buildProbe(Scratch& scratch, const std::string& name, const std::string& onInput, const std::string& before = "") {
    scratch.write("probe.cpp", fmt::format(R"(#include "atomic.h"
{1}
class {0} : public Atomic {{
public:
    {0}(const string &name) : Atomic(name), in(addInputPort("in")), out(addInputPort("out")) {{}}
    Model &initFunction() {{ return passivate(); }}
    Model &externalFunction(const ExternalMessage &msg) {{ int input = msg.value();
{2}
        return *this; }}
    Model &internalFunction(const InternalMessage &) {{ return passivate(); }}
    Model &outputFunction(const InternalMessage &msg) {{ return sendOutput(msg.time(), out, said); }}
    void say(double x) {{ said = x; holdIn(active, Time::Zero); }}
    const Port &in; Port &out; double said;
}};)",
                                           name, before, onInput));
    scratch.write("m.ma", fmt::format("[top]\ncomponents : p@{} in : in out : out link : in in@p out@p out\n"
                                      "[p] lambda : 4",
                                      name));
    scratch.output("tessera build . -o p.so");
}

ProgramResult probeWith(Scratch& scratch, int input, const std::string& flags = "") {
    scratch.write("m.ev", fmt::format("0:0:3:0 in {}\n", input));
    return scratch.shell("tessera run m.ma -em.ev -o --plugin p.so " + flags);
}

}  // namespace

TEST_CASE("a folder of classic CD++ classes builds unchanged, and its batch file's flags run it") {
    Scratch scratch;
    writeOven(scratch);
    scratch.write("queue.h", "class Queue : public Atomic { Model &initFunction(); };");
    CHECK_THAT(scratch.shell("tessera check oven.ma").err, has("oven.ma:2:") && has("tessera build"));
    CHECK(scratch.output("tessera build . -o classes.so") == "classes.so: Oven\n");
    scratch.output(
        "tessera --plugin classes.so -mOVEN.MA -eoven.ev -ooven.out -loven.log --record r.tsr -t00:00:04:000");
    CHECK(scratch.read("oven.out") == "00:00:03:000 out 15\n");
    CHECK_THAT(scratch.read("oven.log"), has("Y / 00:00:03:000 / oven(02) / done /     15.00000 para top(01)"));
    // A run with CD++ classes has no checkpoint after time 0.
    CHECK(scratch.output("tessera resume r.tsr -t9s -o --plugin classes.so") ==
          "00:00:03:000 out 15\n00:00:05:000 out 21\n");
    CHECK(scratch.output("tessera run oven.ma -eoven.ev -o --plugin classes.so") ==
          "00:00:03:000 out 15\n00:00:05:000 out 21\n");
    CHECK_THAT(scratch.shell("sed -i /^fuel/d oven.ma && tessera check oven.ma --plugin classes.so").err,
               has("oven.ma:2:") && has("[oven] needs the parameter 'Fuel'"));

    const std::string built = scratch.read("classes.so");
    const ProgramResult broken =
        scratch.shell("sed -i 's/pop_front/pop_first/' oven.cpp && tessera build . -o classes.so");
    CHECK(broken.status == 1);
    CHECK_THAT(broken.err, has("oven.cpp:13:11: error:") && has("pop_first"));
    CHECK(scratch.read("classes.so") == built);
}

TEST_CASE("classes of CD++ 4 pass tuples, and keep fractions of a millisecond") {
    Scratch scratch;
    scratch.write("swap.h", R"(#include "atomic.h"
#include "VTime.h"
#include "tuple_value.h"
class Swap : public Atomic {
public:
    Swap(const string &name) : Atomic(name), in(addInputPort("in")), out(addOutputPort("out")) {}
    Model &initFunction() { return passivate(); }
    Model &externalFunction(const ExternalMessage &msg) {
        pair = Tuple<Real>::from_value(msg.value());
        return holdIn(AtomicState::active, VTime(0, 0, 0, 1, 0.5));
    }
    Model &internalFunction(const InternalMessage &) { return passivate(); }
    Model &outputFunction(const CollectMessage &msg) { return sendOutput(msg.time(), out, Tuple<Real>{pair[1], pair[0] + 1}); }
    const Port &in; Port &out; Tuple<Real> pair;
};)");
    scratch.write("reg.cpp", R"(#include "pmodeladm.h"
#include "swap.h"
void register_atomics_on(ParallelModelAdmin &admin) { admin.registerAtomic(NewAtomicFunction<Swap>(), "swap"); })");
    scratch.write("m.ma", "[top] components : a@swap b@swap in : in out : out link : in in@a out@a in@b out@b out");
    scratch.write("m.ev", "0:0:1:0 in [3, 8]\n0:0:2:0 in 4\n");
    scratch.output("tessera build . -o p.so");
    const ProgramResult result = scratch.shell("tessera run m.ma -em.ev -o --plugin p.so");
    CHECK(result.out == "00:00:01:003:0 out [4, 9]\n");
    CHECK_THAT(result.err, has("at 00:00:02:001") && has("a fails: the tuple [4] has no element 1"));
}

TEST_CASE("whatever ends a class's function names the component and the time") {
    Scratch scratch;
    buildProbe(scratch, "Probe", R"(MASSERT(input != 1);
        if (input == 2) { MException e("jammed"); MTHROW(e); }
        assert(input != 3);
        if (input == 4) exit(9);
        if (input == 5) say(*(volatile int *)0);
        if (input == 6) say(input / (input - 6));
        if (input == 7) externalFunction(msg);
        if (input == 8) throw 8;)");
    const std::vector<std::string> causes{"the assertion 'input != 1' fails",
                                          "jammed",
                                          "probe.cpp:10",
                                          "exit(9)",
                                          "memory that is not its own",
                                          "divides an integer by zero",
                                          "crashes",
                                          "exception of an unknown type"};
    for (int input = 1; input <= std::ssize(causes); ++input) {
        const ProgramResult result = probeWith(scratch, input);
        CHECK(result.status == 1);
        CHECK_THAT(result.err, has("m.ma:2:14: error: at 00:00:03:000, p ") && has(causes[input - 1]));
    }
}

TEST_CASE("a user's class replaces a built-in one, draws from the seed, and keeps the liberties of old compilers") {
    Scratch scratch;
    buildProbe(scratch, "Queue", R"(if (input == 1) say(genunf(0, 1) + rand() % 100);
        if (input == 2) {
            Distribution *d = Distribution::create("poisson");
            d->setVar(0, str2Value(MainSimulator::Instance().getParameter(description(), d->getVar(0))));
            double sum = 0;
            for (int i = 0; i < 10000; i++) sum += d->get();
            say(int(sum / 1000 + 0.5));
        }
        if (input == 3) say(greeting().size() + strlen(digits()));
        if (input == 4) say(gcd(Real(12), Real(18)).value());
        if (input == 5) { said = 1; holdIn(active, Time::Zero - Time(0, 0, 1, 0)); }
        if (input == 6) { printf("%d ", input); cout << msg.time() << endl; })",
               "#include \"realfunc.h\"\n"
               "string &greeting() { string text(40, 'a'); return text; }\n"
               "char *digits() { char text[8] = \"123\";\nreturn text; }");
    const std::string drawn = probeWith(scratch, 1, "--seed 1").out;
    CHECK(probeWith(scratch, 1, "--seed 1").out == drawn);
    CHECK(probeWith(scratch, 1, "--seed 2").out != drawn);
    CHECK(probeWith(scratch, 2).out == "00:00:03:000 out 40\n");
    CHECK(probeWith(scratch, 3).out == "00:00:03:000 out 43\n");
    const ProgramResult divisor = probeWith(scratch, 4);
    CHECK(divisor.out == "00:00:03:000 out 6\n");
    CHECK_THAT(divisor.err, has("[p] declares 'out' as an input"));
    const ProgramResult early = probeWith(scratch, 5);
    CHECK(early.out == "00:00:03:000 out 1\n");
    CHECK_THAT(early.err, has("p holds for a negative time"));
    const ProgramResult printing = probeWith(scratch, 6);
    CHECK_THAT(printing.out + printing.err, has("6 00:00:03:000\n"));
}

TEST_CASE("a classic class has CD++'s draws, times and events, and a run with semantics 2 keeps its own") {
    Scratch scratch;
    scratch.write("atomic.h", "class Atomic { enum State { active, passive, resting }; };");
    buildProbe(scratch, "Probe", R"(int *known = &input;
        if (input == 1 && known > 0 && !(known <= NULL)) say(lround(1e6 * gennor(0, 1)));
        if (input == 2) holdIn(resting, Time(0.072f));
        if (input == 3) holdIn(active, Time(90.0f));
        if (input == 4) say(parent().description().size() + Real(0.5).asString().size());
        if (input == 5) say(rand() % 1);
        if (input > 1000) say(input % 100);)",
               "#include \"mathincl.h\"");
    // Several published logs begin with this draw.
    CHECK(probeWith(scratch, 1).out == "00:00:03:000 out -12205\n");
    CHECK(probeWith(scratch, 1, "--semantics 2").out != probeWith(scratch, 1).out);
    CHECK(probeWith(scratch, 1, "--semantics 2 --seed 4").out == probeWith(scratch, 1, "--seed 4").out);
    CHECK(probeWith(scratch, 2).out == "00:00:03:071 out 0\n");
    CHECK(probeWith(scratch, 2, "--semantics 2").out == "00:00:03:072 out 0\n");
    CHECK(probeWith(scratch, 4).out == "00:00:03:000 out 15\n");
    CHECK(probeWith(scratch, 4, "--semantics 2").out == "00:00:03:000 out 6\n");
    CHECK_THAT(probeWith(scratch, 5).err, has("p draws from the C library"));
    const ProgramResult code = probeWith(scratch, 100000003);
    CHECK(code.out == "00:00:03:000 out 0\n");
    CHECK_THAT(code.err, has("m.ev:1:") && has("arrives as 100000000"));
    CHECK(probeWith(scratch, 100000003, "--semantics 2").out == "00:00:03:000 out 3\n");

    const ProgramResult right = probeWith(scratch, 3);
    CHECK(right.out == "00:01:33:000 out 0\n");
    CHECK_THAT(right.err, has("counted each minute twice"));
    scratch.output("sed -i '1a cdppBugs : on' m.ma");
    const ProgramResult asPublished = probeWith(scratch, 3);
    CHECK(asPublished.out == "00:02:33:000 out 0\n");
    CHECK_THAT(asPublished.err, !has("minute"));
}

TEST_CASE("classes of CD++ 3 in several folders keep a state, pass their own values, and take bags") {
    Scratch scratch;
    scratch.output("mkdir -p src/mail src/desk src/reg logs");
    scratch.write("src/mail/sender.h", R"(#include "atomicstate.h"
struct Parcel : BasicMsgValue {
    int grams;
    BasicMsgValue *clone() const { return new Parcel(*this); }
};
struct SenderState : AtomicState { int sent; };
class Sender : public Atomic {
public:
    Sender(const string &name) : Atomic(name), out(addOutputPort("out")) {}
    ModelState *allocateState() { return new SenderState; }
    int &sent() { return ((SenderState *)getCurrentState())->sent; }
    Model &initFunction() { return holdIn(AtomicState::active, VTime(0, 0, 1, 0)); }
    Model &externalFunction(const ExternalMessage &) { return *this; }
    Model &internalFunction(const InternalMessage &) { if (++sent() == 2) passivate(); return *this; }
    Model &outputFunction(const CollectMessage &msg) {
        Parcel *parcel = new Parcel;
        parcel->grams = 20 + sent();
        return sendOutput(msg.time(), out, parcel);
    }
    Port &out;
};)");
    scratch.write("src/desk/scale.h", R"(#include "msgbag.h"
#include "sender.h"
class Scale : public Atomic {
public:
    Scale(const string &name) : Atomic(name), in(addInputPort("in")), out(addOutputPort("out")) {}
    Model &initFunction() { return holdIn(active, VTime(0, 0, 1, 0)); }
    Model &externalFunction(const MessageBag &bag) {
        for (MessageBag::iterator each = bag.begin(); each != bag.end(); ++each)
            total += ((const Parcel *)((const BasicExternalMessage *)*each)->value())->grams;
        return holdIn(active, VTime(0, 0, 1, 0));
    }
    Model &confluentFunction(const InternalMessage &, const MessageBag &bag) {
        total += 1000 * bag.size();
        return externalFunction(bag);
    }
    Model &internalFunction(const InternalMessage &) { return passivate(); }
    Model &outputFunction(const CollectMessage &msg) { return sendOutput(msg.time(), out, new RealMsgValue(total)); }
    const Port &in; Port &out; int total;
};)");
    scratch.write("src/reg/register.cpp", R"(#include "scale.h"
void MainSimulator::registerNewAtomics() {
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Sender>(), "Sender");
    SingleModelAdm::Instance().registerAtomic(NewAtomicFunction<Scale>(), "Scale");
})");
    scratch.write("m.ma",
                  "[top] components : a@Sender b@Sender s@Scale out : out link : out@a in@s out@b in@s out@s out");
    CHECK(scratch.output("tessera build src -o p.so") == "p.so: Sender, Scale\n");
    // Each sender's internal function sets no time at first, so its second parcel follows in the next round.
    CHECK(scratch.output("tessera run m.ma -o -l logs/ --plugin p.so") ==
          "00:00:01:000:0 out      0.00000\n00:00:02:000:0 out   2082.00000\n");
    CHECK_THAT(scratch.read("logs/messages.log"), has("2082"));
}

TEST_CASE("runs in one process share no global variable of a class") {
    Scratch scratch;
    buildProbe(scratch, "Probe", "MASSERT(++calls == 1);", "int calls;");
    scratch.output(
        "sed -i '2s/$/ components : c/' m.ma && "
        "echo '\n[c] type : cell dim : (1,1) localTransition : r [r] rule : 1 1 { t }' >> m.ma");
    REQUIRE(probeWith(scratch, 0).status == 0);
    scratch.write("runs.txt", "-q1\n-q2\n-q3\n");
    const ProgramResult sweep = scratch.shell("tessera sweep m.ma --list runs.txt -em.ev -t5s --plugin p.so");
    CHECK(sweep.status == 0);
    CHECK_THAT(sweep.out + sweep.err, has("-q3") && !has("assertion"));
}

TEST_CASE("a folder without classes, or with several sets, is refused with the cause") {
    Scratch scratch;
    CHECK_THAT(scratch.shell("tessera build . -o p.so").err, has("no class derived from Atomic"));
    writeOven(scratch);
    CHECK_THAT(scratch.shell("tessera build . -o oven.cpp").err, has("oven.cpp") && has("error"));
    CHECK_THAT(scratch.shell("export CXX=no-such-compiler && tessera build . -o p.so").err,
               has("needs the package g++"));
    CHECK_THAT(scratch.shell("mkdir a b && cp *.h a && mv *.h *.cpp b && tessera build . -o p.so").err,
               has("./a, ./b"));
}

}  // namespace tessera::test
