#include "engine/model/expressions/reachability.h"

#include <fmt/format.h>

#include "engine/base/value.h"
#include "engine/language/functions.h"

namespace tessera::model {

namespace {

using language::Operator;

constexpr double endless = std::numeric_limits<double>::infinity();
/// Each rule is compared with this many before it, so that the cost grows only with the number of rules.
constexpr std::size_t reach = 256;

/// The range in which a value has to lie for a comparison to hold.
struct Interval {
    double least = -endless;
    double greatest = endless;
};

/// The range in which each tested value must lie for a condition to be true. A term that is not a comparison with a
/// number must be 1.
using Demands = std::map<std::size_t, Interval>;

/// Works out what a rule's condition demands of the values that it tests, so that conditions can be compared.
class Analysis {
public:
    explicit Analysis(double tolerance) : tolerance_(tolerance) {}

    /// The demands of a condition. Returns nothing if it may give another answer when it is evaluated again.
    std::optional<Demands> demandsOf(const Expression& condition) {
        if (condition.random || condition.find(reachesOut) != nullptr) {
            return std::nullopt;
        }
        const Formula& formula = *condition.formula;
        const std::map<TermId, std::size_t> subjects = subjectsOf(condition);
        Demands demands;
        for (std::vector terms{condition.root}; !terms.empty();) {
            const TermId id = terms.back();
            terms.pop_back();
            const std::span<const TermId> operands = formula.operandsOf(id);
            if (formula[id].applies(Operator::And)) {
                terms.insert(terms.end(), operands.begin(), operands.end());
            } else if (formula[id].literal() != 1) {
                const auto bound =
                    formula[id].kind == Term::Kind::Operation ? formula[operands.back()].literal() : std::nullopt;
                const auto interval =
                    std::isfinite(bound.value_or(undefined)) ? intervalOf(formula[id].operation, *bound) : std::nullopt;
                Interval& kept = demands[subjects.at(interval ? operands.front() : id)];
                const Interval added = interval.value_or(Interval{1, 1});
                kept = {std::max(kept.least, added.least), std::min(kept.greatest, added.greatest)};
            }
        }
        return demands;
    }

private:
    static bool reachesOut(const Term& term) {
        return term.kind == Term::Kind::Fault || term.calls(language::Function::Form::Native) ||
               term.calls(language::Function::NeedsDelays);
    }

    [[nodiscard]] std::optional<Interval> intervalOf(Operator comparison, double bound) const {
        switch (comparison) {
            case Operator::Equal: return Interval{bound - tolerance_, bound + tolerance_};
            case Operator::Less: return Interval{-endless, std::nextafter(bound, -endless)};
            case Operator::LessOrEqual: return Interval{-endless, bound + tolerance_};
            case Operator::Greater: return Interval{std::nextafter(bound, endless), endless};
            case Operator::GreaterOrEqual: return Interval{bound - tolerance_, endless};
            default: return std::nullopt;
        }
    }

    /// Numbers the terms of a condition. Those that compute the same get the same number, in all conditions.
    std::map<TermId, std::size_t> subjectsOf(const Expression& condition) {
        const Formula& formula = *condition.formula;
        std::map<TermId, std::size_t> subjects;
        for (const TermId id : condition.terms()) {
            const Term& term = formula[id];
            if (term.isAlias()) {
                subjects[id] = subjects[formula.operandsOf(id).back()];
                continue;
            }
            std::string key = fmt::format("{} {} {} {} {} {} {} {} {} {} {} {}", static_cast<int>(term.kind),
                                          static_cast<int>(term.operation), term.number, fmt::ptr(term.function),
                                          fmt::ptr(term.column), fmt::ptr(term.edges), term.neighbour, term.level,
                                          term.layer, term.variable, term.element, term.text);
            for (const TermId operand : formula.operandsOf(id)) {
                key += fmt::format(" {}", subjects[operand]);
            }
            subjects[id] = subjects_.try_emplace(std::move(key), subjects_.size()).first->second;
        }
        return subjects;
    }

    double tolerance_;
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

void warnOfUnreachableRules(const RuleList& list, const language::Reporter& reporter, double tolerance) {
    Analysis analysis(tolerance);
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
