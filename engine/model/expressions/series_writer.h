// Series that an expression works out from other series.
#pragma once

#include "engine/language/expanded_text.h"
#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// A series that is given by an expression, and its table, which waits for its rows.
struct ComputedSeries {
    Table* table = nullptr;
    Expression value;
};

/// Computes the series in their order, at time 0 and at each row of the file series that any of them reads. So an
/// expression sees the previous row of its own series and of later ones, and `dt` is the time since that row.
void writeSeries(std::span<const ComputedSeries> series, const CellSpaceModel& space,
                 const language::Reporter& reporter);

}  // namespace tessera::model
