#pragma once

#include "engine/analysis/studies/study_plan.h"
#include "engine/api/tessera/tessera.h"

// Carries out studies for tessera.h.
namespace tessera::api {

/// Carries out a study. Throws whatever the engine or `settings.progress` throws.
StudyFindings carryOut(const recording::RunSource& source, const analysis::StudyPlan& plan,
                       const StudySettings& settings);

}  // namespace tessera::api
