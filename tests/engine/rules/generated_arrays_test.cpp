#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "tests/support/random_arrays.h"

namespace tessera::test {

namespace {

using Cells = std::vector<RandomArrays::Cell>;

constexpr int rows = 4;
constexpr int columns = 5;

/// Gives the cells their neighbours on a square grid, and returns the model's keys for the same neighbourhood.
std::string connectSquares(Cells& cells, bool wrapped) {
    for (int cell = 0; cell < rows * columns; ++cell) {
        for (const auto& [down, right] : {std::pair{0, 1}, {-1, 0}, {1, -1}}) {
            const int row = cell / columns + down;
            const int column = cell % columns + right;
            if (wrapped || (row >= 0 && row < rows && column >= 0 && column < columns)) {
                cells[cell].neighbours.push_back((row + rows) % rows * columns + (column + columns) % columns);
            }
        }
    }
    return fmt::format(
        "dim : ({},{}) border : {} neighbors : (0,1) (-1,0) (1,-1) attribute : h {{ cellPos(0) * {} + cellPos(1) }}",
        rows, columns, wrapped ? "wrapped" : "nowrapped", columns);
}

/// Connects the cells as a random graph, in which the first cell has no neighbours.
std::string connectGraph(Cells& cells, unsigned seed, Files& files) {
    std::mt19937 random(seed);
    files["cells.csv"] = "name,h\n";
    files["edges.csv"] = "from,to\n";
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        files["cells.csv"] += fmt::format("c{0},{0}\n", cell);
        for (std::size_t source = 0; cell > 0 && source < cells.size(); ++source) {
            if (source != cell && random() % 6 == 0) {
                cells[cell].neighbours.push_back(source);
                files["edges.csv"] += fmt::format("c{},c{}\n", source, cell);
            }
        }
    }
    return "cells : cells.csv edges : edges.csv";
}

/// The cells after one step. `made` has the expressions for `out`, `s` and `v`.
Cells stepped(const Cells& cells, const std::array<RandomArrays::Made, 3>& made) {
    Cells next = cells;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const auto valueOf = [&](std::size_t target) {
            RandomArrays::Numbers numbers = made.at(target).value({cells, cell});
            std::ranges::transform(numbers, numbers.begin(), [](double x) { return x - 7 * std::floor(x / 7); });
            return numbers;
        };
        next[cell] = {valueOf(0)[0], valueOf(1), valueOf(2), cells[cell].neighbours};
    }
    return next;
}

}  // namespace

TEST_CASE("generated rules with arrays give what a plain evaluator does, in both engines", "[arrays][property]") {
    const unsigned seed = GENERATE(range(0U, 90U));
    RandomArrays random(seed);
    const std::array made{random.make(0), random.make(1), random.make(2)};
    Cells cells;
    for (int h = 0; h < rows * columns; ++h) {
        cells.push_back({h * h % 5 + 0.0, {h % 3 + 0.0, h * 3 % 7 + 0.0, 2}, {1, 0, 5, 2, 3, 3}, {}});
    }
    Files files{{"m.csv", RandomArrays::table}};
    const std::string space = seed % 3 == 2 ? connectGraph(cells, seed, files) : connectSquares(cells, seed % 3 == 1);
    // The port `clock` changes in every step, and so keeps all cells awake.
    const std::string text = fmt::format(
        "[top] components : c\n[c] type : cell arithmetic : standard localTransition : r {}\n"
        "neighborPorts : s[3] clock stateVariables : v[2,3] stateValues : [[1, 0, 5], [2, 3, 3]] table : m m.csv\n"
        "initialValue : {{ mod(~h ^ 2, 5) }} initialPortValue : s {{ [mod(~h, 3), mod(3 * ~h, 7), 2] }} clock 0\n"
        "[r]\n{}rule : together {{ ~out := mod({}, 7); ~s := mod({}, 7); $v := mod({}, 7); ~clock := ~clock + 1; }} 1s "
        "{{ t }}\n{}",
        space, random.lets, made[0].text, made[1].text, made[2].text, random.functions);
    INFO(text);
    Scratch scratch;
    const auto model = loadValid(onDisk(scratch, text, files));
    CHECK_FALSE(model->spaces[0].usesTuples);
    const Cells expected = stepped(stepped(stepped(cells, made), made), made);
    for (const rules::Engine engine : {rules::Engine::Interpreter, rules::Engine::Native}) {
        simulation::Simulation run(model, settingsWith(engine));
        run.runUntil(Time::fromSeconds(3));
        for (std::size_t port = 0; port < 4; ++port) {
            std::vector<double> found;
            std::vector<double> wanted;
            run.copyPlane(0, port, {}, found);
            std::ranges::transform(expected, std::back_inserter(wanted),
                                   [=](const auto& cell) { return port == 0 ? cell.out : cell.s[port - 1]; });
            CHECK(found == wanted);
        }
    }
}

}  // namespace tessera::test
