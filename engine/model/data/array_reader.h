#pragma once

#include <map>

#include "engine/language/modules/input_units.h"
#include "engine/model/cell_space_model.h"
#include "engine/model/reading/load_context.h"

namespace tessera::model {

/// Gives a cell model those of the GivenArrays that are meant for it.
class ArrayReader {
public:
    ArrayReader(const language::Section& section, const LoadContext& context);

    /// The size that the arrays give to a space that states none.
    [[nodiscard]] std::optional<Shape> shape() const;
    /// The names of the arrays that are attributes.
    [[nodiscard]] std::set<std::string> attributes() const;
    /// Adds the attributes that the model does not declare. They come first, so that the model's own attributes can be
    /// computed from them.
    void declareAttributes(CellSpaceModel& space) const;
    /// Sets the arrays' values. Call it once the space has all its other values. The `expressions` of attributes that
    /// get an array are dropped.
    void setValues(CellSpaceModel& space, std::map<std::size_t, language::Entry>& expressions) const;

    /// Gives the arrays' map grid to a space that has no rasters.
    void setGrid(CellSpaceModel& space) const;

private:
    /// The conversion from the unit that an array states to the unit of the input that it supplies.
    [[nodiscard]] language::InputConversion conversionOf(const GivenArrays::Array& array) const;
    void fail(const std::string& message) const { context_.reporter.error(section_.name.span, message); }
    [[nodiscard]] bool fits(const GivenArrays::Array& array, const CellSpaceModel& space,
                            const ArraySizes& inCell) const;

    const language::Section& section_;
    const LoadContext& context_;
    std::vector<const GivenArrays::Array*> arrays_;
};

}  // namespace tessera::model
