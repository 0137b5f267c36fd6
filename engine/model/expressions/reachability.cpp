#include "engine/model/expressions/reachability.h"

#include <fmt/format.h>

#include "engine/base/value.h"
#include "engine/language/functions.h"

namespace tessera::model {

namespace {

using language::Operator;
using Code = Instruction::Code;
using Instructions = std::span<const Instruction>;

constexpr double endless = std::numeric_limits<double>::infinity();
/// Each rule is compared with this many before it, so that the cost grows only with the number of rules.
constexpr std::size_t reach = 256;

/// The range in which a value has to lie for a comparison to hold.
struct Interval {
    double least = -endless;
    double greatest = endless;
};

/// Where each subject has to lie for a condition to be true. A term that is no comparison with a number has to be 1.
using Demands = std::map<std::size_t, Interval>;

/// Works out what a rule's condition demands of the values that it tests, so that conditions can be compared.
class Analysis {
public:
    /// Nothing for a condition that may give another answer when it is asked again.
    std::optional<Demands> demandsOf(const Expression& condition) {
        std::vector<Instruction> code;
        std::ranges::copy_if(condition.code, std::back_inserter(code),
                             [](const Instruction& each) { return each.code < Code::Guard; });
        if (condition.random || std::ranges::any_of(code, reachesOut)) {
            return std::nullopt;
        }
        Demands demands;
        for (std::vector<Instructions> terms{code}; !terms.empty();) {
            const Instructions term = terms.back();
            terms.pop_back();
            if (term.back().code == Code::Operation && term.back().operation == Operator::And) {
                const std::size_t middle = startOfLastOperand(term);
                terms.insert(terms.end(), {term.first(middle), term.subspan(middle, term.size() - 1 - middle)});
            } else if (term.size() > 1 || term[0].code != Code::Constant || term[0].number != 1) {
                demand(term, demands);
            }
        }
        return demands;
    }

private:
    static bool reachesOut(const Instruction& instruction) {
        using Form = language::Function::Form;
        return instruction.code == Code::Fault ||
               (instruction.function != nullptr &&
                (instruction.function->form == Form::Native || instruction.function->form >= Form::Send));
    }

    static std::size_t startOfLastOperand(Instructions term) {
        std::size_t start = term.size() - 1;
        for (std::size_t missing = 1; missing > 0; --missing) {
            missing += term[--start].operands;
        }
        return start;
    }

    static std::optional<Interval> intervalOf(Operator comparison, double bound) {
        switch (comparison) {
            case Operator::Equal: return Interval{bound - defaultTolerance, bound + defaultTolerance};
            case Operator::Less: return Interval{-endless, std::nextafter(bound, -endless)};
            case Operator::LessOrEqual: return Interval{-endless, bound + defaultTolerance};
            case Operator::Greater: return Interval{std::nextafter(bound, endless), endless};
            case Operator::GreaterOrEqual: return Interval{bound - defaultTolerance, endless};
            default: return std::nullopt;
        }
    }

    void demand(Instructions term, Demands& demands) {
        const bool bounded = term.size() > 2 && term.back().code == Code::Operation &&
                             term[term.size() - 2].code == Code::Constant &&
                             std::isfinite(term[term.size() - 2].number);
        const auto interval = bounded ? intervalOf(term.back().operation, term[term.size() - 2].number) : std::nullopt;
        std::string subject;
        for (const Instruction& each : term.first(term.size() - (interval ? 2 : 0))) {
            fmt::format_to(std::back_inserter(subject), "{} {} {} {} {} {} {} {} {} {};", static_cast<int>(each.code),
                           static_cast<int>(each.operation), each.operands, each.index, each.port, each.number,
                           fmt::ptr(each.function), fmt::ptr(each.column), fmt::ptr(each.edges), each.name.begin);
        }
        Interval& kept = demands[subjects_.try_emplace(subject, subjects_.size()).first->second];
        const Interval added = interval.value_or(Interval{1, 1});
        kept = {std::max(kept.least, added.least), std::min(kept.greatest, added.greatest)};
    }

    std::map<std::string, std::size_t> subjects_;
};

bool follows(const Demands& conclusion, const Demands& premise) {
    return std::ranges::all_of(conclusion, [&](const auto& demand) {
        const auto known = premise.find(demand.first);
        return known != premise.end() && known->second.least >= demand.second.least &&
               known->second.greatest <= demand.second.greatest;
    });
}

}  // namespace

void warnOfUnreachableRules(const RuleList& list, const language::Reporter& reporter) {
    Analysis analysis;
    std::vector<std::pair<const Rule*, Demands>> earlier;
    for (const Rule& rule : list.rules) {
        const std::optional<Demands> demands = analysis.demandsOf(rule.condition);
        const Demands known = demands.value_or(Demands());
        const auto recent = std::span(earlier).last(std::min(reach, earlier.size()));
        const auto cover =
            std::ranges::find_if(recent, [&](const auto& other) { return follows(other.second, known); });
        if (cover != recent.end()) {
            const auto [file, text] = reporter.text().written(cover->first->span);
            reporter.warning(rule.condition.span(),
                             fmt::format("this rule is never reached: the one on line {} holds whenever it does",
                                         file->locate(text).line));
        } else if (std::ranges::any_of(
                       known, [](const auto& demand) { return demand.second.least > demand.second.greatest; })) {
            reporter.warning(rule.condition.span(),
                             "this rule never holds: the parts of its condition contradict each other");
        } else if (demands) {
            earlier.emplace_back(&rule, *demands);
        }
    }
}

}  // namespace tessera::model
