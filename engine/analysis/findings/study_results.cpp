#include "engine/analysis/findings/study_results.h"

#include <zlib.h>

#include "engine/base/packet.h"

namespace tessera::analysis {

namespace {

/// The first line of the file. A change to what transfer() writes needs a new number here.
std::string headOf(const std::string& fingerprint, std::string_view body) {
    return fmt::format("tessera-results 1 {} {:08x}\n", fingerprint,
                       crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

}  // namespace

StudyResults::StudyResults(const Study& study)
    : study_(study), width_(study.runs().variables().size() + study.measures().size() + 1) {
    clear();
}

void StudyResults::clear() {
    constexpr std::size_t bytesForSeries = 16 << 20;
    constexpr std::size_t bytesForMaps = 128 << 20;
    rows_.clear();
    remarkOfRun_.clear();
    remarks_ = {""};
    placeOfRemark_ = {{"", 0}};
    fit_.reset();
    if (!study_.observed()) {
        const std::size_t groups = study_.runs().groups().size();
        const std::size_t runs = planned() / groups;
        series_.assign(groups, Spread(study_.assignment().times.size() * study_.measures().size(), {}, runs,
                                      bytesForSeries / groups));
        if (const std::optional<MapChoice>& map = study_.map()) {
            maps_.assign(groups,
                         Spread(map->cellCount(), map->reached, runs, map->hasQuantiles ? bytesForMaps / groups : 0));
        }
    }
}

std::size_t StudyResults::planned() const {
    return !study_.observed() ? study_.runs().size()
           : fit_             ? count()
                              : study_.search().budget * study_.runs().combinations();
}

bool StudyResults::keepIn(const std::filesystem::path& folder) {
    file_ = folder / "progress";
    fingerprint_ = study_.fingerprint();
    std::string failure;
    const std::string bytes = language::readBytes(file_, failure);
    try {
        const std::string_view body = std::string_view(bytes).substr(std::min(bytes.find('\n') + 1, bytes.size()));
        PacketReader reader(body);
        reader.require(bytes.starts_with(headOf(fingerprint_, body)));
        transfer(reader);
        return true;
    } catch (const FileError&) {
        clear();
        return !failure.empty();
    }
}

void StudyResults::transfer(StateArchive& archive) {
    archive.list(rows_);
    archive.list(remarkOfRun_);
    for (std::size_t i = 1, count = archive.count(remarks_.size()); i < count; ++i) {
        archive.text(archive.loading() ? remarks_.emplace_back() : remarks_[i]);
        placeOfRemark_.emplace(remarks_[i], i);
    }
    for (std::vector<Spread>* spreads : {&series_, &maps_}) {
        std::ranges::for_each(*spreads, [&](Spread& spread) { spread.transfer(archive); });
    }
    if (archive.count(fit_ ? 1 : 0) != 0) {
        (fit_ ? *fit_ : fit_.emplace()).transfer(archive);
    }
}

void StudyResults::save() {
    // Keeping the results takes at most a twentieth of the time.
    constexpr int pausePerSave = 20;
    constexpr std::chrono::milliseconds leastPause{500};
    const Clock::time_point start = Clock::now();
    if (!file_.empty()) {
        PacketWriter writer;
        transfer(writer);
        std::error_code leftToFile;
        create_directories(file_.parent_path(), leftToFile);
        OutputFile file(file_);
        file.write(headOf(fingerprint_, writer.packet));
        file.write(writer.packet);
        file.commit();
    }
    nextSave_ = Clock::now() + std::max<Clock::duration>(leastPause, pausePerSave * (Clock::now() - start));
}

void StudyResults::add(const RunList::Values& values, Outcome outcome) {
    if (const std::size_t measures = study_.measures().size();
        !outcome.failed &&
        (outcome.measures.size() != measures || outcome.series.size() != measures * study_.assignment().times.size() ||
         outcome.plane.size() != (study_.map() ? study_.map()->cellCount() : 0))) {
        outcome = {.failed = true,
                   .remark = "error: this run has other measures or another number of cells than the study"};
    }
    const std::size_t group = study_.observed() ? 0 : study_.runs().groupOf(count());
    std::ranges::copy(values, std::back_inserter(rows_));
    if (!outcome.failed) {
        std::ranges::copy(outcome.measures, std::back_inserter(rows_));
        const std::optional<Observed>& observed = study_.observed();
        rows_.push_back(observed ? observed->scoreOf(observed->takenFrom(outcome))
                        : outcome.errors.size() <= Outcome::ShareOfRange ? undefined
                                                                         : outcome.errors[Outcome::ShareOfRange]);
        if (!series_.empty()) {
            series_[group].add(outcome.series);
        }
        if (!maps_.empty()) {
            maps_[group].add(outcome.plane);
        }
    }
    const auto [place, isNew] = placeOfRemark_.emplace(outcome.remark, remarks_.size());
    remarks_.insert(remarks_.end(), isNew ? 1 : 0, outcome.remark);
    remarkOfRun_.push_back(2 * place->second + (outcome.failed ? 1 : 0));
    rows_.resize(count() * width_, undefined);
    if (Clock::now() >= nextSave_) {
        save();
    }
}

bool StudyResults::complete(Workers& workers, const Workers::GoOn& goOn, const std::function<void()>& progress) {
    if (isComplete()) {
        return true;
    }
    const RunList& runs = study_.runs();
    const std::size_t first = count();
    const auto flagsOf = [&](std::size_t index) { return runs.flagsOf(runs.valuesOf(first + index)); };
    const auto take = [&](std::size_t index, Outcome outcome) {
        add(runs.valuesOf(first + index), std::move(outcome));
        progress();
    };
    try {
        study_.observed() ? search(workers, goOn, progress)
                          : workers.runInOrder(planned() - first, flagsOf, take, goOn);
    } catch (const FileError&) {
        save();
        throw;
    }
    save();
    return isComplete();
}

/// With several seeds, a set of values has the mean of their scores.
Fit::Tried StudyResults::tried() const {
    const std::size_t seeds = study_.runs().combinations();
    Fit::Tried scores;
    for (std::size_t run = 0; run < count(); ++run) {
        std::vector<double> values;
        for (std::size_t place = 0; const Factor& factor : study_.runs().factors()) {
            values.insert(values.end(), factor.isSampled ? 1 : 0, row(run)[place++]);
        }
        scores[values] += row(run).back() / static_cast<double>(seeds);
    }
    return scores;
}

bool StudyResults::search(Workers& workers, const Workers::GoOn& goOn, const std::function<void()>& progress) {
    const RunList& runs = study_.runs();
    const std::size_t seeds = runs.combinations();
    remarkOfRun_.resize(count() / seeds * seeds);
    rows_.resize(count() * width_);
    while (true) {
        const Fit::Tried scores = tried();
        const Search::Step step = study_.search().next([&](const Search::Point& point) {
            const auto found = scores.find(sampledValuesAt(runs, point));
            return found != scores.end() ? std::optional(study_.observed()->score.lossOf(found->second)) : std::nullopt;
        });
        if (step.points.empty()) {
            fit_ = Fit::around(study_, scores, workers, goOn);
            if (fit_ && step.ranOut) {
                fit_->warnings.emplace_back(
                    "the search used all its tries before it settled; more may find a better fit");
            }
            return fit_.has_value();
        }
        std::set<std::vector<double>> asked;
        std::vector<RunList::Values> wanted;
        for (const Search::Point& point : step.points) {
            for (std::size_t seed = asked.insert(sampledValuesAt(runs, point)).second ? 0 : seeds; seed < seeds;
                 ++seed) {
                wanted.push_back(runs.valuesAt(point, seed));
            }
        }
        const auto take = [&](std::size_t index, Outcome outcome) {
            add(wanted[index], std::move(outcome));
            progress();
        };
        if (!workers.runInOrder(
                wanted.size(), [&](std::size_t index) { return runs.flagsOf(wanted[index]); }, take, goOn)) {
            return false;
        }
    }
}

}  // namespace tessera::analysis
