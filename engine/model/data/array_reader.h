#pragma once

#include <map>

#include "engine/model/cell_space_model.h"
#include "engine/model/reading/load_context.h"

namespace tessera::model {

/// Gives a cell model the arrays that are meant for it.
class ArrayReader {
public:
    ArrayReader(const language::Section& section, const LoadContext& context);

    /// The size that they give a space without one of its own.
    [[nodiscard]] std::optional<Shape> shape() const;
    /// The names of the arrays that are attributes.
    [[nodiscard]] std::set<std::string> attributes() const;
    /// Adds the attributes that the model does not declare. They come first, so that its own can be computed from them.
    void declareAttributes(CellSpaceModel& space) const;
    /// Call once the space has all other values. The `expressions` of attributes that get an array are dropped.
    void setValues(CellSpaceModel& space, std::map<std::size_t, language::Entry>& expressions) const;

private:
    void fail(const std::string& message) const { context_.reporter.error(section_.name.span, message); }
    [[nodiscard]] bool fits(const GivenArrays::Array& array, const CellSpaceModel& space,
                            const ArraySizes& inCell) const;
    void setGrid(CellSpaceModel& space) const;

    const language::Section& section_;
    const LoadContext& context_;
    std::vector<const GivenArrays::Array*> arrays_;
};

}  // namespace tessera::model
