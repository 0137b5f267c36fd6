#pragma once

#include "engine/analysis/studies/study_plan.h"
#include "engine/api/tessera/tessera.h"

// Carries out studies for tessera.h.
namespace tessera::api {

/// Throws what the engine throws, and what `settings.progress` does.
StudyFindings carryOut(const recording::RunSource& source, const analysis::StudyPlan& plan,
                       const StudySettings& settings);

}  // namespace tessera::api
