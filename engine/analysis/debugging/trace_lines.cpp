#include "engine/analysis/debugging/trace_lines.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/language/functions.h"

namespace tessera::analysis {

namespace {

using language::Operator;
using model::Instruction;
using Code = Instruction::Code;
using Line = Explanation::Line;
using Role = Instruction::Role;

constexpr std::size_t mostParts = 1000;
constexpr std::size_t mostFailedRules = 200;

bool isCondition(const Instruction& instruction) {
    return instruction.isCondition ||
           (instruction.code == Code::Operation && instruction.operation >= Operator::Equal) ||
           (instruction.code == Code::Call && instruction.function->result == language::Type::Condition);
}

/// The operands of each instruction. Those of a chain such as `a and b and c` all belong to its last operator.
std::vector<std::vector<std::size_t>> operandsOf(const std::vector<Instruction>& code) {
    std::vector<std::vector<std::size_t>> operands(code.size());
    std::vector<std::size_t> stack;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code[i].code >= Code::Guard) {
            continue;
        }
        const auto first = stack.end() - code[i].operands;
        const Operator operation = code[i].operation;
        const bool chained = code[i].code == Code::Operation && code[*first].code == Code::Operation &&
                             code[*first].operation == operation && code[*first].implied == code[i].implied &&
                             (operation == Operator::And || operation == Operator::Or || operation == Operator::Add ||
                              operation == Operator::Multiply);
        if (chained) {
            operands[i] = std::move(operands[*first]);
        }
        operands[i].insert(operands[i].end(), first + (chained ? 1 : 0), stack.end());
        stack.erase(first, stack.end());
        stack.push_back(i);
    }
    return operands;
}

/// One evaluated expression as its author wrote it: a tree of parts, without the instructions that are implied.
class PartTree {
public:
    PartTree(const rules::ExpressionTrace& trace, const language::ExpandedText& text)
        : code_(trace.expression->code), values_(trace.values), text_(text), operands_(operandsOf(code_)) {
        // Level by level, so that a limit cuts off the details of a sum's shares before any share.
        std::vector<std::size_t> shown{code_.size() - 1};
        for (std::size_t next = 0; next < shown.size() && shown.size() < mostParts; ++next) {
            std::vector<std::size_t> parts = findParts(shown[next]);
            parts.resize(std::min(parts.size(), mostParts));
            shown.insert(shown.end(), parts.begin(), parts.end());
            parts_.emplace(shown[next], std::move(parts));
        }
    }

    [[nodiscard]] std::vector<std::size_t> partsOf(std::size_t whole) const {
        return parts_.contains(whole) ? parts_.at(whole) : std::vector<std::size_t>();
    }

    /// True for the share of a neighbour that is no cell.
    [[nodiscard]] bool isBeyondBorder(std::size_t part) const {
        if (code_[part].role != Role::Share) {
            return false;
        }
        do {
            part = operands_[part].front();
        } while (code_[part].implied && !operands_[part].empty());
        return code_[part].code == Code::Inside && values_[part] == 0;
    }

private:
    [[nodiscard]] std::vector<std::size_t> findParts(std::size_t whole) const {
        if (isBeyondBorder(whole)) {
            return {};
        }
        // A name's line has the text of its value already.
        const bool isName = code_[whole].role == Role::Local || code_[whole].role == Role::Neighbour;
        const std::vector<std::size_t>& operands = operands_[isName ? operands_[whole].front() : whole];
        std::vector<std::size_t> parts;
        for (std::vector waiting(operands.rbegin(), operands.rend()); !waiting.empty();) {
            const std::size_t next = waiting.back();
            waiting.pop_back();
            const std::string_view written = text_.text(code_[next].span);
            if (code_[next].implied) {
                waiting.insert(waiting.end(), operands_[next].rbegin(), operands_[next].rend());
            } else if (code_[next].code != Code::Constant ||
                       (isLetter(written[0]) && written != "t" && written != "f")) {
                parts.push_back(next);
            }
        }
        return parts;
    }

    const std::vector<Instruction>& code_;
    const std::vector<double>& values_;
    const language::ExpandedText& text_;
    std::vector<std::vector<std::size_t>> operands_;
    std::map<std::size_t, std::vector<std::size_t>> parts_;
};

/// Writes the lines that show each rule that a cell tried, with the values of its parts.
class Wording {
public:
    Wording(const rules::RuleTrace& trace, const model::Model& model, const model::CellSpaceModel& space,
            std::vector<Line>& lines)
        : trace_(trace), model_(model), space_(space), lines_(lines) {}

    void addRule(std::size_t index) {
        const model::Rule& rule = trace_.list->rules[index];
        const rules::ExpressionTrace& condition = trace_.conditions[index];
        const bool fired = &rule == trace_.fired;
        const language::Location at = locateRule(model_, rule);
        lines_.push_back(
            {1, fmt::format("Rule {}, {}:{}", index + 1, std::filesystem::path(at.file).filename().string(), at.line),
             fired ? "fired" : whyNot(condition), fired ? Line::Tone::True : Line::Tone::False, at});
        addParts(condition, "if ", true);
    }

    void addParts(const rules::ExpressionTrace& trace, const std::string& role, bool condition = false) {
        if (!trace.isWhole()) {
            return;
        }
        const std::vector<Instruction>& code = trace.expression->code;
        const PartTree tree(trace, *model_.text);
        for (std::vector<std::pair<std::size_t, int>> waiting{{code.size() - 1, 2}}; !waiting.empty();) {
            const auto [part, depth] = waiting.back();
            waiting.pop_back();
            const double value = trace.values[part];
            const auto [file, text] = model_.text->written(code[part].span);
            Line& line =
                lines_.emplace_back(Line{depth, (depth == 2 ? role : "") + labelOf(code[part]),
                                         describeValue(value, trace_.tuples), Line::Tone::Plain, file->locate(text)});
            if (tree.isBeyondBorder(part)) {
                line.value = "beyond the border";
            } else if (code[part].role == Role::Neighbour) {
                line.value = "the neighbour " + space_.neighbourName(code[part].port, trace_.cell);
            } else if (isCondition(code[part]) || (condition && depth == 2)) {
                line.value = truthOf(value);
                line.tone = value == 1 ? Line::Tone::True : Line::Tone::False;
            }
            const std::vector<std::size_t> parts = tree.partsOf(part);
            for (std::size_t left = parts.size(); left-- > 0;) {
                waiting.emplace_back(parts[left], depth + 1);
            }
        }
    }

private:
    static const char* truthOf(double value) {
        return std::isnan(value) ? "undefined" : std::array{"false", "true"}[value == 1 ? 1 : 0];
    }

    [[nodiscard]] std::string labelOf(const Instruction& instruction) const {
        const std::string_view name = model_.text->text(instruction.name);
        if (instruction.role == Role::Share) {
            return fmt::format("for {} = {}", name, space_.neighbourName(instruction.port, trace_.cell));
        }
        return instruction.role == Role::Whole ? textOf(instruction)
                                               : fmt::format("{} := {}", name, textOf(instruction));
    }

    /// On one line, without comments.
    [[nodiscard]] std::string textOf(const Instruction& instruction) const {
        constexpr std::size_t longest = 90;
        constexpr std::size_t longestWritten = 20 * longest;  // With the spaces and comments that are dropped.
        std::vector<std::string_view> words;
        for (const std::string_view line :
             split(model_.text->written(instruction.span).text.substr(0, longestWritten), '\n')) {
            std::ranges::copy(splitWords(line.substr(0, line.find('%'))), std::back_inserter(words));
        }
        const std::string text = fmt::format("{}", fmt::join(words, " "));
        return text.size() > longest ? std::string(characterRange(text, 0, longest - 3)) + "..." : text;
    }

    [[nodiscard]] std::string whyNot(const rules::ExpressionTrace& condition) const {
        if (!condition.isWhole()) {
            return "failed";
        }
        const std::vector<Instruction>& code = condition.expression->code;
        std::size_t culprit = code.size() - 1;
        if (code.back().code == Code::Operation && code.back().operation == Operator::And) {
            const auto terms = operandsOf(code).back();
            culprit = *std::ranges::find_if(terms, [&](std::size_t term) {
                return equalNumbers(condition.values[term], condition.values.back(), 0);
            });
        }
        return fmt::format("{} is {}", textOf(code[culprit]), truthOf(condition.values[culprit]));
    }

    const rules::RuleTrace& trace_;
    const model::Model& model_;
    const model::CellSpaceModel& space_;
    std::vector<Line>& lines_;
};

}  // namespace

language::Location locateRule(const model::Model& model, const model::Rule& rule) {
    const auto [file, text] = model.text->written(rule.span);
    return file->locate(text);
}

void addRuleLines(const rules::RuleTrace& trace, const model::Model& model, const model::CellSpaceModel& space,
                  std::vector<Line>& lines) {
    lines.push_back({0, fmt::format("Rules of [{}]", trace.list->name),
                     trace.fired == nullptr && !trace.fault ? "none holds" : "", Line::Tone::Heading,
                     model.text->locate(trace.list->span)});
    Wording wording(trace, model, space, lines);
    const std::size_t skipped = trace.conditions.size() - std::min(trace.conditions.size(), mostFailedRules + 1);
    if (skipped > 0) {
        lines.push_back({1, fmt::format("Rules 1 to {}", skipped), "not true", Line::Tone::False});
    }
    for (std::size_t index = skipped; index < trace.conditions.size(); ++index) {
        wording.addRule(index);
    }
    for (std::size_t i = space.continuous ? 1 : 0; i < trace.results.size(); ++i) {
        const std::size_t variables = trace.fired->variables.size();
        const auto target =
            i == 0 ? std::nullopt
                   : (i <= variables ? trace.fired->variables[i - 1] : trace.fired->outputs[i - 1 - variables]).target;
        const std::string name = target ? space.targetName(*target + (i <= variables ? space.ports.size() : 0)) : "";
        wording.addParts(trace.results[i], target ? name + (space.continuous ? " changes by " : " := ")
                                                  : std::string(i == 0 ? "delay " : ""));
    }
    if (trace.fault) {
        lines.push_back({1, "Error", trace.fault->message, Line::Tone::False, model.text->locate(trace.fault->span)});
    }
}

}  // namespace tessera::analysis
