#include "engine/analysis/debugging/trace_lines.h"

#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/language/functions.h"

namespace tessera::analysis {

namespace {

using language::Operator;
using model::Term;
using model::TermId;
using Line = Explanation::Line;
using Role = Term::Role;

constexpr std::size_t mostParts = 1000;
constexpr std::size_t mostElementsInDetail = 8;
constexpr std::size_t mostFailedRules = 200;

/// The operands of a term. The operands in a chain such as `a and b and c` all belong to its last operator.
std::vector<TermId> chainOf(const model::Formula& terms, TermId id) {
    std::vector<TermId> reversed;
    for (const Term& last = terms[id]; last.kind == Term::Kind::Operation && operationOf(last.operation).chains();) {
        const std::span<const TermId> operands = terms.operandsOf(id);
        if (!terms[operands[0]].applies(last.operation) || terms[operands[0]].implied != last.implied) {
            break;
        }
        reversed.push_back(operands[1]);
        id = operands[0];
    }
    reversed.insert(reversed.end(), terms.operandsOf(id).rbegin(), terms.operandsOf(id).rend());
    return {reversed.rbegin(), reversed.rend()};
}

/// Chooses the terms of an evaluated expression that its author wrote, as a tree of parts.
class PartTree {
public:
    PartTree(const rules::ExpressionTrace& trace, const language::ExpandedText& text, std::size_t most)
        : terms_(trace.course->terms), trace_(trace), text_(text) {
        // Go level by level, so that the limit cuts off the details of a sum's addends before it cuts off any addend.
        std::vector shown{trace.root};
        for (std::size_t next = 0; next < shown.size() && shown.size() < most; ++next) {
            if (!parts_.contains(shown[next])) {
                std::vector<TermId> parts = findParts(shown[next]);
                parts.resize(std::min(parts.size(), most));
                shown.insert(shown.end(), parts.begin(), parts.end());
                parts_.emplace(shown[next], std::move(parts));
            }
        }
    }

    /// Returns the parts of a term. A term that several others share gives its parts only the first time.
    std::vector<TermId> takePartsOf(TermId whole) { return std::exchange(parts_[whole], {}); }

    /// True for a sum's addend that belongs to a neighbour beyond the border of the space.
    [[nodiscard]] bool isBeyondBorder(TermId part) const {
        if (terms_[part].role != Role::Share) {
            return false;
        }
        do {
            part = terms_.operandsOf(part).front();
        } while (terms_[part].implied && terms_[part].operands > 0);
        return terms_[part].kind == Term::Kind::Inside && trace_.course->values[part] == 0;
    }

private:
    /// The operands to show under a term. A repeated use of a name has none, unless it is this expression's first use
    /// of a let that an earlier expression has computed.
    std::vector<TermId> operandsOf(TermId id) {
        if (terms_[id].kind != Term::Kind::Use) {
            return terms_[id].kind == Term::Kind::Variable ? std::vector<TermId>() : chainOf(terms_, id);
        }
        const TermId named = terms_.operandsOf(id)[0];
        const bool opens = named < trace_.first && terms_[named].role == Role::Whole && !terms_[id].implied &&
                           opened_.insert(named).second;
        return opens ? chainOf(terms_, named) : std::vector<TermId>();
    }

    std::vector<TermId> findParts(TermId whole) {
        if (isBeyondBorder(whole)) {
            return {};
        }
        // A name's line has the text of its value already.
        const bool isName = terms_[whole].role == Role::Local || terms_[whole].role == Role::Neighbour;
        std::vector<TermId> waiting = operandsOf(isName ? terms_.operandsOf(whole).front() : whole);
        std::ranges::reverse(waiting);
        std::vector<TermId> parts;
        std::set<TermId> seen;
        while (!waiting.empty()) {
            const TermId next = waiting.back();
            waiting.pop_back();
            const std::string_view written = text_.text(terms_[next].span);
            if (!seen.insert(next).second) {
                continue;
            }
            if (terms_[next].implied) {
                std::ranges::reverse_copy(operandsOf(next), std::back_inserter(waiting));
            } else if (!terms_[next].literal() || (isLetter(written[0]) && written != "t" && written != "f")) {
                parts.push_back(next);
            }
        }
        return parts;
    }

    const model::Formula& terms_;
    const rules::ExpressionTrace& trace_;
    const language::ExpandedText& text_;
    std::map<TermId, std::vector<TermId>> parts_;
    std::set<TermId> opened_;
};

/// Writes the lines that show each rule that a cell tried, with the values of its parts.
class Wording {
public:
    Wording(const rules::RuleTrace& trace, const model::Model& model, const model::CellSpaceModel& space,
            std::vector<Line>& lines)
        : trace_(trace), model_(model), space_(space), lines_(lines) {}

    void addRule(std::size_t index, const std::string& title) {
        const model::Rule& rule = trace_.list->rules[index];
        const rules::ExpressionTrace& condition = trace_.conditions[index];
        const bool fired = &rule == trace_.fired;
        const language::Location at = locateRule(model_, rule);
        lines_.push_back({1,
                          fmt::format("{}, {}:{}", title, std::filesystem::path(at.file).filename().string(), at.line),
                          fired ? "fired" : whyNot(condition), fired ? Line::Tone::True : Line::Tone::False, at});
        // A transition of a state graph may have no condition.
        if (rule.condition.span().end > rule.condition.span().begin) {
            addParts(condition, "if ", true);
        }
    }

    /// Adds what the rule that fired has computed, and any error.
    void addResults(bool withDelay) {
        std::map<std::string, std::size_t> elementsShown;
        for (std::size_t i = withDelay ? 0 : 1; i < trace_.results.size(); ++i) {
            const std::size_t variables = trace_.fired->variables.size();
            const auto target =
                i == 0 ? std::nullopt
                       : (i <= variables ? trace_.fired->variables[i - 1] : trace_.fired->outputs[i - 1 - variables])
                             .target;
            const std::string name =
                target ? space_.targetName(*target + (i <= variables ? space_.ports.size() : 0)) : "";
            // The elements of a large array are all worked out alike, so only the first few are taken apart.
            const bool detailed =
                arrayNameIn(name) == name || elementsShown[std::string(arrayNameIn(name))]++ < mostElementsInDetail;
            addParts(
                trace_.results[i],
                target ? name + (space_.continuous ? " changes by " : " := ") : std::string(i == 0 ? "delay " : ""),
                false, detailed ? mostParts : 0);
        }
        if (trace_.fault) {
            lines_.push_back(
                {1, "Error", trace_.fault->message, Line::Tone::False, model_.text->locate(trace_.fault->span)});
        }
    }

private:
    void addParts(const rules::ExpressionTrace& trace, const std::string& role, bool condition = false,
                  std::size_t parts = mostParts) {
        if (!trace.isWhole()) {
            return;
        }
        const model::Formula& terms = trace.course->terms;
        PartTree tree(trace, *model_.text, parts);
        for (std::vector<std::pair<TermId, int>> waiting{{trace.root, 2}}; !waiting.empty();) {
            const auto [part, depth] = waiting.back();
            waiting.pop_back();
            const double value = trace.course->values[part];
            const auto [file, text] = model_.text->written(terms[part].span);
            Line& line =
                lines_.emplace_back(Line{depth, (depth == 2 ? role : "") + labelOf(terms[part]),
                                         describeValue(value, trace_.tuples), Line::Tone::Plain, file->locate(text)});
            if (tree.isBeyondBorder(part)) {
                line.value = "beyond the border";
            } else if (terms[part].role == Role::Neighbour) {
                line.value = "the neighbour " + space_.neighbourName(terms[part].neighbour, trace_.cell);
            } else if (terms[part].isCondition || (condition && depth == 2)) {
                line.value = truthOf(value);
                line.tone = value == 1 ? Line::Tone::True : Line::Tone::False;
            }
            const std::vector<TermId> inner = tree.takePartsOf(part);
            for (std::size_t left = inner.size(); left-- > 0;) {
                waiting.emplace_back(inner[left], depth + 1);
            }
        }
    }

    static const char* truthOf(double value) {
        return std::isnan(value) ? "undefined" : std::array{"false", "true"}[value == 1 ? 1 : 0];
    }

    [[nodiscard]] std::string labelOf(const Term& term) const {
        const std::string_view name = model_.text->text(term.name);
        if (term.role == Role::Share) {
            return fmt::format("for {} = {}", name, space_.neighbourName(term.neighbour, trace_.cell));
        }
        if (term.role == Role::ShareOfIndex) {
            return fmt::format("for {} = {}", name, term.number);
        }
        return term.role == Role::Whole ? textOf(term) : fmt::format("{} := {}", name, textOf(term));
    }

    /// The source text of a term, on one line and without comments.
    [[nodiscard]] std::string textOf(const Term& term) const {
        constexpr std::size_t longest = 90;
        constexpr std::size_t longestWritten = 20 * longest;  // This includes the spaces and comments that are dropped.
        std::vector<std::string_view> words;
        for (const std::string_view line :
             split(model_.text->written(term.span).text.substr(0, longestWritten), '\n')) {
            std::ranges::copy(splitWords(line.substr(0, line.find('%'))), std::back_inserter(words));
        }
        const std::string text = fmt::format("{}", fmt::join(words, " "));
        return text.size() > longest ? std::string(characterRange(text, 0, longest - 3)) + "..." : text;
    }

    [[nodiscard]] std::string whyNot(const rules::ExpressionTrace& condition) const {
        if (!condition.isWhole()) {
            return "failed";
        }
        const auto& [terms, values, copies, fault] = *condition.course;
        TermId culprit = condition.root;
        if (terms[culprit].applies(Operator::And)) {
            const std::vector<TermId> chain = chainOf(terms, culprit);
            culprit = *std::ranges::find_if(
                chain, [&, &all = values](TermId term) { return equalNumbers(all[term], all[condition.root], 0); });
        }
        return fmt::format("{} is {}", textOf(terms[culprit]), truthOf(values[culprit]));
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
        wording.addRule(index, fmt::format("Rule {}", index + 1));
    }
    wording.addResults(!space.continuous && !space.steps);
}

void addTransitionLines(const rules::RuleTrace& trace, const model::Model& model, const model::CellSpaceModel& scope,
                        std::span<const std::string> titles, std::vector<Line>& lines) {
    Wording wording(trace, model, scope, lines);
    for (std::size_t index = 0; index < trace.conditions.size(); ++index) {
        wording.addRule(index, titles[index]);
    }
    wording.addResults(false);
}

}  // namespace tessera::analysis
