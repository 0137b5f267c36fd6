#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

Files modelReading(const std::string& key, const std::string& csv, const std::string& expression = "1") {
    return {{"m.ma", cellModel("arithmetic : standard " + key + " : d d.csv", "rule : { " + expression + " } 1 { t }")},
            {"d.csv", csv}};
}

std::string lookUp(const std::string& csv, const std::string& expression = "d.load(2)") {
    const Files files = modelReading("table", csv, expression);
    return load(files).model ? run(files, 1).finalValues : problemsOf(files);
}

/// The hours of the rows of a series with these times, or why it is refused.
std::string hoursOf(const std::vector<std::string>& times, const std::string& header = "time") {
    const Files files = modelReading("series", fmt::format("{};v\n{};1\n", header, fmt::join(times, ";1\n")));
    const auto model = load(files).model;
    std::vector<double> hours;
    for (const Time time : model ? model->spaces[0].tables[0]->times : std::vector<Time>()) {
        hours.push_back(time.seconds() / 3600);
    }
    return model ? fmt::format("{}", fmt::join(hours, " ")) : problemsOf(files);
}

}  // namespace

TEST_CASE("a table is read as programs save it") {
    for (const char* csv : {"code,load\n1,7\n2,1234.5\n",
                            "code,load\n2,1234.5",
                            "code;Load (kg/m²)\n1;0,5\n2;1234,5\n",
                            "code;load\n1;0,5\n2;1.234,5\n",
                            "code\tname\tload\n1\ta, b\t7\n2\tc\t1234.5\n",
                            "sep=;\ncode;load\n2;1234.5\n",
                            "code  load\n 1   7\n 2   1234.5\n",
                            "code|load\n2|1234.5\n",
                            "code;load\n1;0,5\n2;1 234,5\n",
                            "\"code\",\"note\",\"load\"\n1,\"two\nlines, \"\"quoted\"\"\",7\n2,,\"1,234.5\"\n",
                            "# made by hand\n\ncode,load,\n1,7,\n,,\n2,1234.5,\n,,\n",
                            "# code,load\n1e0,7\n2.000e+00,1.2345e3\n",
                            "Fuels of 2026,,\ncode,name,load\n1,a,7\n2,b,1234.5\n",
                            "Fuel loads\ncode,load\n2,1234.5\n",
                            "code,load\n,kg\n2,1234.5\n",
                            ",code,load\n0,5,7\n1,2,1234.5\n",
                            "\"code\" \"load\"\n\"1\" 5 7\n\"2\" 2 1234.5\n",
                            "lat,lon\n52.5,13.4\n\ncode,load\n2,1234.5\n",
                            ",,\n,code,load\n,2,1234.5\n",
                            "code,2020,2021,load\n2,1,1,1234.5\n",
                            "code,load,\"a, b\"\n2,1234.5,\"c\"\n"}) {
        INFO(csv);
        CHECK(lookUp(csv) == "1234.5");
    }
    CHECK(lookUp("code,1-h Load [t/ac]\n2,3\n", "d._1_h_load(2) + d.code(2)") == "5");
}

TEST_CASE("a key that is not there, or a missing value, gives ?") {
    for (const char* key : {"0", "1.5", "3", "4", "5", "?", "inf"}) {
        CHECK(lookUp("code,load\n4,NA\n1,7\n3,\n", fmt::format("d.load({})", key)) == "?");
    }
    CHECK(lookUp("code,load\n0.3,7\n", "d.load(0.1 + 0.2)") == "7");
}

TEST_CASE("a table's mistakes name the file, the line and the cause") {
    CHECK_THAT(lookUp("code,load\n1,7\n2,heavy\n"), has("d.csv:3:3: error: 'heavy' is not a number"));
    CHECK_THAT(lookUp("code,load\n1,7\n2\n3,1\n"), has("d.csv:3:1: error: this row has 1 field, and the header has 2"));
    CHECK_THAT(lookUp("code,load\n2,7\n2.0,1\n"), has("d.csv:3:1: error: the key '2.0' is on line 2 already"));
    CHECK_THAT(lookUp("code,load\n1,7\nGR2,1\n"), has("d.csv:3:1: error: 'GR2' is no key"));
    CHECK_THAT(lookUp("code,load\nGR1,7\n2,1\n"), has("d.csv:2:1: error: 'GR1' is no key"));
    CHECK_THAT(lookUp("1,7\n2,1\n"), has("d.csv:1:1: error: a table needs a header"));
    CHECK_THAT(lookUp("code,load\n"), has("a header, but no rows"));
    CHECK_THAT(lookUp(""), has("the table is empty"));
    CHECK_THAT(lookUp("code,load,Load\n2,1,1\n"), has("an earlier column is also called 'load'"));
    CHECK_THAT(lookUp("code,loads\n2,1\n"), has("m.ma:7:10: error: 'd' has no column 'load'; did you mean 'loads'?"));
    CHECK_THAT(lookUp("code,load\n2,1\n", "d.load"), has("needs a key"));
    CHECK_THAT(lookUp("code,load\n2,1\n", "1 } 1 { t } let : unused { d.depth(1) } rule : { 1"),
               has("'d' has no column 'depth'; it has code, load"));
}

TEST_CASE("the times of a series are those of the command line, numbers under a unit, or dates") {
    CHECK(hoursOf({"0", "30min", "01:00:00:000", "1:30", "2h"}) == "0 0.5 1 1.5 2");
    CHECK(hoursOf({"0", "30", "90"}, "Time (min)") == "0 0.5 1.5");
    CHECK(hoursOf({"0", "1,5"}, "hour") == "0 1.5");
    CHECK(hoursOf({"0E+00", "5E-01", "1.5e0"}, "hour") == "0 0.5 1.5");
    CHECK(hoursOf({"7;0", "3;90"}, "depth;time (min)") == "0 1.5");
    CHECK(hoursOf({"2024-02-28", "2024-03-01T06:00", "2024-03-01 07:30:00.0"}) == "0 54 55.5");
    CHECK(hoursOf({"2026-10-25T02:00:00+02:00", "2026-10-25T02:00:00+01:00", "2026-10-25T02:00Z",
                   "2026-10-25 03:00:00 UTC"}) == "0 1 2 3");
    CHECK(hoursOf({"7/31/2026 11:00 PM", "8/1/2026 12:00 AM", "8/1/2026 1:30:00 PM"}) == "0 1 14.5");
    CHECK(hoursOf({"01.02.2026 00:00", "02.02.2026 06:00"}) == "0 30");
    CHECK(hoursOf({"31-Dec-99", "1-Jan-00"}) == "0 24");
    CHECK(hoursOf({"Thu, 24 Dec 2026", "December 25, 2026 6 am"}) == "0 30");
    CHECK(hoursOf({"20261224", "2026122506", "202612250630", "20261225:0700"}) == "0 30 30.5 31");
    CHECK(hoursOf({"2026-12-24;23:00", "2026-12-25;1:00"}, "Date;Time") == "0 2");
    CHECK(hoursOf({"Jaime;11/11/13 18:00", "Jaime;11/11/13 19:00"}, "Instance;datetime") == "0 1");
    CHECK(hoursOf({"7251;2026-01-01", "7251;2026-01-02"}, "station;date") == "0 24");
    CHECK(hoursOf({"2026;12;31;23", "2027;1;1;2"}, "YEAR;MO;DY;HR") == "0 3");
}

TEST_CASE("an ambiguous date is settled by the other rows, or refused") {
    CHECK(hoursOf({"11/12/13", "12/12/13", "13/12/13"}) == "0 24 48");
    CHECK(hoursOf({"11/12/13", "11/13/13"}) == "0 24");
    CHECK(hoursOf({"1/2/2026", "2/1/2027", "1/3/2027"}) == "0 8040 9432");
    CHECK(hoursOf({"11/12/13 6:00", "11/12/13 9:00"}) == "0 3");
    CHECK(hoursOf({"11/11/13 23:00", "11/12/13 0:00"}) == "0 1");
    CHECK(hoursOf({"11/11/13 23:00", "12/11/13 0:00"}) == "0 1");
    CHECK_THAT(hoursOf({"11/12/13", "12/12/13"}), has("d.csv:3:1: error: the date '12/12/13' is ambiguous: every "
                                                      "row fits both day/month/year and month/day/year"));
    CHECK_THAT(hoursOf({"11/12/13", "11/12/14"}), has("and year/month/day"));
    CHECK_THAT(hoursOf({"13/12/2026", "12/14/2026"}),
               has("d.csv:3:1: error: there is no date '12/14/2026', read as the rows before it are"));
    CHECK_THAT(hoursOf({"2026-02-28", "2026-02-29"}), has("there is no date"));
    CHECK(hoursOf({"2026-02-28", "2026-02-27"}) == "0 24");
    CHECK_THAT(hoursOf({"2026-02-26", "2026-02-28", "2026-02-27"}),
               has("d.csv:4:1: error: the time of this row is not later than that of line 3"));
    CHECK_THAT(hoursOf({"0", "10"}), has("d.csv:3:1: error: '10' has no unit"));
}

TEST_CASE("a value of a series holds until the next row, which wakes the cells that read it") {
    const Files files{{"m.ma", cellModel("dim : (1,2) series : d d.csv zone : z { (0,1) }",
                                         "rule : { d.rain } 1 { t } [z] rule : { time } 1 { t }")},
                      {"d.csv", "time,rain\n5ms,2\n10ms,2\n20ms,3\n"}};
    CHECK_THAT(problemsOf(files), has("d.csv:2:1: warning: the series starts after time 0, and is ? until then"));
    for (const auto engine : {rules::Engine::Interpreter, rules::Engine::Native}) {
        CHECK(run(files, 100, settingsWith(engine)).outputs == "1 (0,0) ?; 6 (0,0) 2; 21 (0,0) 3");
    }
}

TEST_CASE("integrators and looking ahead follow a series") {
    const std::string rain = "time,rain\n0,0\n1s,4\n1.5s,-1\n2.5s,0\n";
    const Files rates{{"m.ma", cellModel("arithmetic : standard series : d d.csv", "derivative : { d.rain } { t }")},
                      {"d.csv", rain}};
    for (const char* flags :
         {"qss1 -q0.001", "qss2 -q0.001", "qss3 -q0.001", "liqss1 -q0.001", "liqss2 -q0.001", "euler --step 10ms"}) {
        CHECK(std::stod(run(rates, 4000, settingsOf(std::string("--integrator ") + flags)).finalValues) ==
              Approx(1).margin(0.0021));
    }
    const Files steps{{"m.ma", cellModel("arithmetic : standard dialect : 4 series : d d.csv",
                                         "rule : { self + d.rain / 100 } 10 { t }")},
                      {"d.csv", rain}};
    const std::string stepped = run(steps, 4000, settingsOf("-q0.3 -c10ms")).outputs;
    CHECK(std::ranges::count(stepped, ';') > 5);
    CHECK(run(steps, 4000, settingsOf("-q0.3 -c10ms --look-ahead")).outputs == stepped);
}

TEST_CASE("times are read as stations write them") {
    CHECK(hoursOf({"07/01/2026 12:00 PDT", "07/01/2026 14:00 MDT"}) == "0 1");
    CHECK(hoursOf({"2026-07-01;900", "2026-07-01;1330"}, "date;time") == "0 4.5");
    CHECK(hoursOf({"23:00", "00:00", "01:00"}) == "0 1 2");
    CHECK(hoursOf({"2026-11-01 00:00", "2026-11-01 01:00", "2026-11-01 01:00", "2026-11-01 02:00"}) == "0 1 2 3");
    CHECK(hoursOf({"0:00", "22:30"}, "time (mm:ss)") == "0 0.375");
}

TEST_CASE("a logger's file and two pasted downloads keep all their rows") {
    const std::string csv = GENERATE(
        "\"TOA5\",\"st\",\"CR1000\"\n\"TIMESTAMP\",\"RECORD\",\"v\"\n\"TS\",\"RN\",\"m/s\"\n\"\",\"\",\"Avg\"\n"
        "\"2026-07-01 00:00:00\",1,0\n\"2026-07-01 00:10:00\",2,225\n",
        "date,v\n2026-07-01 00:00,0\n\ndate,v\n2026-07-01 00:10,225\n", "time,v\n0min,Calm\n10min,sw\n");
    const auto model = loadValid(modelReading("series", csv));
    CHECK(model->spaces[0].tables[0]->times.back() == Time::fromSeconds(600));
    CHECK(model->spaces[0].tables[0]->columns.back().values == std::vector<double>{0, 225});
}

}  // namespace tessera::test
