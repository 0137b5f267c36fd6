#include "engine/formats/graphs/geos.h"

#include <bit>
#include <geos_c.h>

#include <fmt/format.h>

#include "engine/base/system/output_file.h"
#include "engine/base/system/shared_library.h"

namespace tessera::formats {

namespace {

// clang-format off
#define TESSERA_GEOS_FUNCTIONS(DO) \
    DO(GEOS_init_r) DO(GEOS_finish_r) DO(GEOSSTRtree_create_r) DO(GEOSSTRtree_insert_r) DO(GEOSSTRtree_query_r) \
    DO(GEOSSTRtree_destroy_r) DO(GEOSCoordSeq_copyFromBuffer_r) DO(GEOSGeom_createLineString_r) \
    DO(GEOSGeom_createLinearRing_r) DO(GEOSGeom_createPolygon_r) DO(GEOSGeom_createCollection_r) \
    DO(GEOSGeom_destroy_r) DO(GEOSIntersection_r) DO(GEOSGetNumGeometries_r) DO(GEOSGetGeometryN_r) DO(GEOSArea_r) \
    DO(GEOSLength_r)
// clang-format on

/// The functions of GEOS, looked up at run time, since linking it would slow every start.
struct GeosLibrary {
#define TESSERA_DECLARE(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
    TESSERA_GEOS_FUNCTIONS(TESSERA_DECLARE)
#undef TESSERA_DECLARE
};

GeosLibrary loadGeos() try {
    SharedLibrary library("libgeos_c.so.1", SharedLibrary::Binding::Lazy);
    library.keep();
    GeosLibrary functions;
#define TESSERA_RESOLVE(name) library.find(#name, functions.name);
    TESSERA_GEOS_FUNCTIONS(TESSERA_RESOLVE)
#undef TESSERA_RESOLVE
    return functions;
} catch (const FileError& error) {
    throw FileError(fmt::format("finding neighbours needs GEOS, which cannot be loaded: {}", error.what()));
}

const GeosLibrary& geos() {
    static const GeosLibrary library = loadGeos();
    return library;
}

std::shared_ptr<GEOSContextHandle_HS> newGeosContext() {
    return {geos().GEOS_init_r(), geos().GEOS_finish_r};
}

auto ownedGeometry(GEOSContextHandle_t context, GEOSGeometry* geometry) {
    const auto destroy = [context](GEOSGeometry* each) { geos().GEOSGeom_destroy_r(context, each); };
    return std::unique_ptr<GEOSGeometry, decltype(destroy)>(geometry, destroy);
}

GEOSCoordSequence* sequenceOf(GEOSContextHandle_t context, std::span<const Point> points) {
    return geos().GEOSCoordSeq_copyFromBuffer_r(context, &points[0].x, static_cast<unsigned>(points.size()), 0, 0);
}

auto diagonalOf(GEOSContextHandle_t context, const Bounds& bounds) {
    return ownedGeometry(context, geos().GEOSGeom_createLineString_r(
                                      context, sequenceOf(context, std::array{bounds.least, bounds.greatest})));
}

auto multiPolygonOf(GEOSContextHandle_t context, std::span<const PolygonRings> polygons) {
    std::vector<GEOSGeometry*> parts;
    for (const PolygonRings& polygon : polygons) {
        std::vector<GEOSGeometry*> rings;
        for (Ring ring : polygon) {
            ring.push_back(ring.front());
            rings.push_back(geos().GEOSGeom_createLinearRing_r(context, sequenceOf(context, ring)));
        }
        parts.push_back(geos().GEOSGeom_createPolygon_r(context, rings[0], rings.data() + 1,
                                                        static_cast<unsigned>(rings.size() - 1)));
    }
    return ownedGeometry(context, geos().GEOSGeom_createCollection_r(context, GEOS_MULTIPOLYGON, parts.data(),
                                                                     static_cast<unsigned>(parts.size())));
}

}  // namespace

BoundsIndex::BoundsIndex(std::size_t count, const std::function<Bounds(std::size_t)>& boundsOf) {
    constexpr std::size_t nodeCapacity = 10;
    const auto context = newGeosContext();
    GEOSSTRtree* tree = geos().GEOSSTRtree_create_r(context.get(), nodeCapacity);
    context_ = context;
    tree_ = {tree, [context](GEOSSTRtree* each) { geos().GEOSSTRtree_destroy_r(context.get(), each); }};
    // The tree copies each rectangle, and holds an item's number, counted from 1, in place of a pointer.
    for (std::size_t item = 0; item < count; ++item) {
        geos().GEOSSTRtree_insert_r(context.get(), tree, diagonalOf(context.get(), boundsOf(item)).get(),
                                    std::bit_cast<void*>(item + 1));
    }
}

void BoundsIndex::find(const Bounds& bounds, std::vector<std::size_t>& items) const {
    auto* const context = static_cast<GEOSContextHandle_t>(context_.get());
    items.clear();
    geos().GEOSSTRtree_query_r(
        context, static_cast<GEOSSTRtree*>(tree_.get()), diagonalOf(context, bounds).get(),
        [](void* item, void* found) {
            static_cast<std::vector<std::size_t>*>(found)->push_back(std::bit_cast<std::size_t>(item) - 1);
        },
        &items);
}

Intersection intersectionOf(std::span<const PolygonRings> first, std::span<const PolygonRings> second) {
    const auto owner = newGeosContext();
    auto* const context = owner.get();
    const auto shared = ownedGeometry(context, geos().GEOSIntersection_r(context, multiPolygonOf(context, first).get(),
                                                                         multiPolygonOf(context, second).get()));
    Intersection result;
    for (int i = 0; shared && i < geos().GEOSGetNumGeometries_r(context, shared.get()); ++i) {
        const GEOSGeometry* part = geos().GEOSGetGeometryN_r(context, shared.get(), i);
        double area = 0;
        double length = 0;
        geos().GEOSArea_r(context, part, &area);
        geos().GEOSLength_r(context, part, &length);
        result.area += area;
        (area > 0 ? result.perimeter : result.lines) += length;
    }
    return result;
}

}  // namespace tessera::formats
