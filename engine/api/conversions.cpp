#include "engine/api/conversions.h"

#include "engine/base/cell_graph.h"
#include "engine/base/setting_values.h"

namespace tessera {

Time MomentAccess::timeOf(Moment moment) {
    return Time::fromTicks(Time::Ticks{moment.milliseconds_} * Time::ticksPerMillisecond + moment.picoseconds_);
}

Moment MomentAccess::momentOf(Time time) {
    Moment moment;
    moment.milliseconds_ = static_cast<std::int64_t>(time.ticks() / Time::ticksPerMillisecond);
    moment.picoseconds_ = static_cast<std::int64_t>(time.ticks() % Time::ticksPerMillisecond);
    return moment;
}

Moment::Moment(const std::string& text)
    : Moment(api::translatingErrors([&] { return MomentAccess::momentOf(timeValue(text)); })) {}

Moment Moment::ofMilliseconds(double milliseconds) {
    if (!(milliseconds >= 0)) {
        api::refuse("a time is 0 or more");
    }
    return MomentAccess::momentOf(Time::fromMilliseconds(milliseconds));
}

double Moment::seconds() const {
    return MomentAccess::timeOf(*this).seconds();
}

std::string Moment::text() const {
    return formatTime(MomentAccess::timeOf(*this));
}

namespace api {

Problem problemOf(const language::Diagnostic& diagnostic) {
    const language::Location& place = diagnostic.location;
    return {place.file, place.line, place.column, diagnostic.message, language::formatDiagnostic(diagnostic)};
}

std::vector<Space> spacesOf(const std::vector<recording::SpaceInfo>& spaces) {
    std::vector<Space> plain;
    for (const recording::SpaceInfo& space : spaces) {
        const auto attributes = space.ports.end() - static_cast<std::ptrdiff_t>(space.attributes);
        plain.push_back({space.name,
                         std::string(space.lattice.name()),
                         space.shape.sizes(),
                         {space.ports.begin(), attributes},
                         {attributes, space.ports.end()}});
        for (std::size_t cell = 0; space.lattice.graph() != nullptr && cell < space.shape.cellCount(); ++cell) {
            plain.back().cells.emplace_back(space.lattice.graph()->names[cell]);
        }
    }
    return plain;
}

void refuse(const std::string& cause) {
    throw Error({.cause = cause, .text = cause}, cause);
}

}  // namespace api
}  // namespace tessera
