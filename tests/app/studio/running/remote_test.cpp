#include <netinet/in.h>
#include <unistd.h>

#include <QComboBox>
#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QProcess>
#include <QPushButton>
#include <QRadioButton>
#include <QSpinBox>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/launcher.h"
#include "tests/support/models.h"
#include "tests/support/studies.h"
#include "viz/diagrams/structure_view.h"

namespace tessera::test {

namespace {

int freePort() {
    const int probe = socket(AF_INET, SOCK_STREAM, 0);
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    socklen_t size = sizeof address;
    REQUIRE(bind(probe, reinterpret_cast<sockaddr*>(&address), size) == 0);
    getsockname(probe, reinterpret_cast<sockaddr*>(&address), &size);
    close(probe);
    return ntohs(address.sin_port);
}

/// A real sshd on loopback, with keys of its own. While it lives, `ssh` knows it as `loopback`, and knows none of the
/// user's settings.
class LoopbackHost {
public:
    LoopbackHost() {
        const std::string folder = home / "";
        const int port = freePort();
        home.output(
            "ssh-keygen -q -t ed25519 -N '' -f host && ssh-keygen -q -t ed25519 -N '' -f user && echo loopback $(cat "
            "host.pub) >known");
        home.write("sshd_config",
                   fmt::format("ListenAddress 127.0.0.1:{0}\nHostKey {1}host\nAuthorizedKeysFile {1}user.pub\nPidFile "
                               "none\nStrictModes no\nPasswordAuthentication no\nKbdInteractiveAuthentication "
                               "no\nPermitUserRC no\nSetEnv XDG_CACHE_HOME={1}cache HOME={1}\n",
                               port, folder));
        home.write("ssh_config", fmt::format("HostName 127.0.0.1\nPort {0}\nHostKeyAlias loopback\nUserKnownHostsFile "
                                             "{1}known\nIdentityAgent none\nIdentitiesOnly yes\nBatchMode yes\nHost "
                                             "loopback\nIdentityFile {1}user\nHost stranger\nIdentityFile {1}host\n",
                                             port, folder));
        permissions(
            home.write(
                "bin/ssh",
                fmt::format("#!/bin/sh\necho $$ >{0}ssh.pid\nexec /usr/bin/ssh -F {0}ssh_config \"$@\"\n", folder)),
            std::filesystem::perms::owner_all);
        qputenv("PATH", QByteArray::fromStdString(folder + "bin:") + path_);
        startDaemon();
        QByteArray said;
        eventually([&] {
            return (said += daemon_.readAllStandardError()).contains("listening") ||
                   daemon_.state() == QProcess::NotRunning;
        });
        REQUIRE_THAT(said.toStdString(), has("listening"));
    }

    ~LoopbackHost() {
        qputenv("PATH", path_);
        daemon_.kill();
        daemon_.waitForFinished();
    }

    Scratch home;

private:
    /// Starts sshd. Where the system has none, this uses the one that packaging/quickstart unpacks.
    void startDaemon() {
        const std::filesystem::path unpacked = TESSERA_SOURCE_DIR "/build/sshd";
        const std::filesystem::path root = exists(unpacked / "usr/sbin/sshd") ? unpacked : "/";
        QStringList command{"-D", "-e", "-f", QString::fromStdString(home / "sshd_config")};
        for (const auto& [option, helper] :
             {std::pair{"SshdSessionPath", "sshd-session"}, {"SshdAuthPath", "sshd-auth"}}) {
            if (const auto path = root / "usr/lib/openssh" / helper; exists(path)) {
                command << QString("-o%1=%2").arg(option, path.c_str());
            }
        }
        if (geteuid() == 0) {
            // sshd needs a folder and a user for its work before a login, which its package would otherwise create.
            std::filesystem::create_directories("/run/sshd");
            home.output("(cat /etc/passwd; echo sshd:x:65533:65534::/run/sshd:/bin/false) | sed 's/:x:/:*:/' >passwd");
            QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
            environment.insert("LD_PRELOAD", "libnss_wrapper.so");
            environment.insert("NSS_WRAPPER_PASSWD", (home / "passwd").c_str());
            environment.insert("NSS_WRAPPER_GROUP", "/etc/group");
            daemon_.setProcessEnvironment(environment);
        }
        daemon_.start((root / "usr/sbin/sshd").c_str(), command);
    }

    QByteArray path_ = qgetenv("PATH");
    QProcess daemon_;
};

/// Chooses a host in the dialog, and returns the dialog's error message, if any.
QString runOn(StudioDriver& studio, const QString& host, const std::string& program = TESSERA_PROGRAM, int ranks = 1) {
    QString complaint;
    studio.onDialog([&](QWidget& dialog) {
        dialog.findChild<QRadioButton*>(host.isEmpty() ? "here" : "there")->click();
        dialog.findChild<QComboBox*>("hostName")->setEditText(host);
        dialog.findChild<QLineEdit*>("program")->setText(QString::fromStdString(program));
        dialog.findChild<QSpinBox*>("ranks")->setValue(ranks);
        dialog.findChild<QLineEdit*>("launcher")->setText(QString::fromStdString(localLauncher(studio.scratch / "")));
        complaint = dialog.findChild<QLabel*>("complaint")->text();
        dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok)->click();
        dialog.close();
    });
    studio.press("host");
    return complaint;
}

double shown(StudioDriver& studio) {
    studio.settle();
    return studio.snapshot.frames.at(0)->at(1, 1);
}

void openCounter(StudioDriver& studio) {
    studio.scratch.write("start.val", "(1,1) = 100");
    studio.scratch.write("steps.csv", "start,size\n0,1\n100,0.5\n");
    studio.scratch.write("pace.csv", "time,factor\n0,2\n");
    studio.scratch.write("a.pal", "[0;105] 255 0 0\n[105;999] 0 0 255");
    studio.open(studio.scratch.write(
        "a.ma", "#include(tessera/maths.inc)\n" +
                    cellModel("dim : (4,4) initialCellsValue : start.val attribute : start start.val table : steps "
                              "steps.csv series : pace pace.csv",
                              "rule : { self + steps.size(orElse(~start, 0)) * pace.factor } 100 { t }")));
}

}  // namespace

TEST_CASE("a study has the same results on a host, from the window and from the command line", "[remote]") {
    const int ranks = GENERATE(1, 2);
    LoopbackHost host;
    StudioDriver studio;
    studio.scratch.write("m.study",
                         "until : 5s\nflags : --set noise=1\nvary : rate = 0.5..1\ndesign : lhs:30\nmap : out\n");
    studio.open(studio.scratch.write("m.ma", decayModel));
    runOn(studio, "loopback", TESSERA_PROGRAM, ranks);
    studio.press("show-study");
    CHECK(studio.runStudy().startsWith("30 runs. 6 failed."));
    const std::string command = "tessera study \"$PWD/m.study\" ";
    studio.scratch.shell(command + "-o here; " + command + "-o there --host loopback --host-program " TESSERA_PROGRAM);
    CHECK(studio.scratch.shell("diff -r here m.results && diff -r here there").status == 0);
    CHECK_THAT(studio.scratch.shell(command + "-o lost --host loopback --host-program none").err,
               has("cannot start Tessera on loopback"));
}

TEST_CASE("the window runs a model through ssh: steps, plays, seeks, charts and fetches it", "[remote]") {
    const int ranks = GENERATE(1, 2);
    LoopbackHost host;
    const auto program = host.home / "it's $HOME; tessera";
    create_symlink(std::filesystem::path(TESSERA_PROGRAM), program);
    StudioDriver studio;
    openCounter(studio);
    studio.setStopTime("2s");
    runOn(studio, "loopback", program, ranks);
    REQUIRE(studio.reaches("Ready"));
    CHECK(studio.find<QLabel>("site").text().startsWith("On loopback"));
    CHECK(!is_empty(host.home / "cache/tessera"));
    CHECK(shown(studio) == 100);
    CHECK(studio.colourAt(1, 1) == qRgb(255, 0, 0));

    studio.press("step");
    REQUIRE(studio.reaches("Paused"));
    CHECK(shown(studio) == 101);
    studio.press("run");
    REQUIRE(eventually([&] { return studio.clock() > "00:00:00:100"; }));
    studio.press("pause");
    REQUIRE(studio.reaches("Paused"));
    studio.runToEnd();
    CHECK(studio.colourAt(1, 1) == qRgb(0, 0, 255));
    studio.clickCell(1, 1);
    studio.settle();
    CHECK(studio.chartPoints().back().y() == 120);
    CHECK(studio.exportTo("fetched.tsr").isEmpty());
    studio.scratch.output("tessera run a.ma -t2s --record here.tsr");
    CHECK(studio.scratch.output("tessera extract fetched.tsr") == studio.scratch.output("tessera extract here.tsr"));
    studio.type("shownTime", "550ms");
    CHECK(shown(studio) == 105);

    runOn(studio, "");
    REQUIRE(studio.reaches("Ready"));
    CHECK(eventually([&] { return is_empty(host.home / "cache/tessera"); }));
}

TEST_CASE("after a dropped link, both ends have the run, and Run goes on with it", "[remote]") {
    LoopbackHost host;
    StudioDriver studio;
    openCounter(studio);
    runOn(studio, "loopback");
    REQUIRE(studio.reaches("Ready"));
    studio.press("run");
    REQUIRE(eventually([&] { return studio.clock() > "00:00:01:000"; }));
    studio.press("pause");
    REQUIRE(studio.reaches("Paused"));
    studio.bus.publish(studio::InterventionsWanted{{{{}, "c", {{1, 1}, {1, 1}}, "out", 500}}});
    REQUIRE(eventually([&] { return shown(studio) == 500; }));
    const QString reached = studio.clock();

    host.home.output("kill -KILL $(cat ssh.pid)");
    REQUIRE(studio.reaches("Stopped by an error"));
    CHECK(studio.problems().join('\n').contains("lost the run on loopback"));
    CHECK_THAT(studio.snapshot.diagnostics.at(0).notes.at(1).message,
               has((host.home / "cache/tessera/serve-").string()));
    CHECK(studio.exportTo("lost.tsr").isEmpty());
    const std::string resume = "; tessera resume $f -t60s && tessera extract $f --at 60s";
    const std::string expected = studio.scratch.output("f=all.tsr; tessera run a.ma -t0s --record $f --intervene '" +
                                                       reached.toStdString() + "@c(1,1)=500' >said" + resume);
    CHECK(studio.scratch.output("f=lost.tsr" + resume) == expected);
    CHECK(eventually([&] { return host.home.shell("f=$(ls cache/tessera/*/run.tsr)" + resume).out == expected; }));

    studio.press("run");
    REQUIRE(eventually([&] { return studio.clock() > reached; }));
    CHECK(shown(studio) >= 500);
    CHECK(studio.problems().isEmpty());
}

TEST_CASE("a host that refuses the key, has no Tessera, or is no name says so", "[remote]") {
    const LoopbackHost host;
    StudioDriver studio;
    openCounter(studio);
    CHECK(runOn(studio, "loopback; true").contains("is not a host"));
    const auto reports = [&](const QString& text) {
        return eventually([&] { return studio.problems().join('\n').contains(text); });
    };
    runOn(studio, "stranger");
    CHECK(reports("Permission denied"));
    CHECK(!studio.problems().join('\n').contains("a.ma:1"));
    runOn(studio, "loopback", "no-such-tessera");
    CHECK(reports("no-such-tessera: not found"));
    runOn(studio, "");
    CHECK(studio.reaches("Ready"));
}

TEST_CASE("a diagram follows a run on a host") {
    LoopbackHost host;
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma", cellModel("dim : (4,4)",
                          "rule : 1 1 { t }\n[top]\ncomponents : gen@Generator q@Queue\nlink : out@gen in@q\n"
                          "[gen]\ndistribution : constant value : 1\n[q]\npreparation : 00:00:00:100")));
    REQUIRE(runOn(studio, "loopback", TESSERA_PROGRAM, GENERATE(1, 2)).isEmpty());
    const auto& view = studio.panel<viz::StructureView>("structure");
    studio.setStopTime("3500ms");
    studio.runToEnd();
    const model::Model& model = *view.picture().model;
    const auto queue = std::ranges::find(model.components, "q", &model::Component::name);
    CHECK(view.picture().stateOf(queue - model.components.begin()) == "4 waiting");
    CHECK(view.picture().valueOn(queue->ports.front()) == "3");
}

TEST_CASE("a breakpoint on a state graph's transition stops a run on a host") {
    LoopbackHost host;
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma", "[top]\ncomponents : bell\n[bell]\ntype : graph\nstate : still 700\ninternal : still still\n"));
    REQUIRE(runOn(studio, "loopback", TESSERA_PROGRAM, 1).isEmpty());
    studio.editor().setCursorPosition(5, 0);
    studio.press("breakpoint");
    studio.setFullSpeed();
    studio.press("run");
    REQUIRE(studio.reaches("Paused"));
    CHECK(studio.clock() == "00:00:00:700");
    REQUIRE(studio.snapshot.hit);
    CHECK(!studio.snapshot.hit->hasCell());
}

}  // namespace tessera::test
