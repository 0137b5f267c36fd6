#include "tests/bench/cvode_front.h"

#ifdef TESSERA_HAS_CVODE
#include <algorithm>
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdexcept>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>
#endif

namespace tessera::bench {

#ifdef TESSERA_HAS_CVODE
namespace {

constexpr double reaction = 1000;

/// The rates at which a cell takes from its two neighbours.
struct Pipe {
    int cells = 0;
    double downstream = 0.001 * cells * cells / 100;
    double upstream = cells / 10.0 + downstream;
};

int pipeRates(double /*time*/, N_Vector values, N_Vector rates, void* data) {
    const auto [cells, downstream, upstream] = *static_cast<const Pipe*>(data);
    const double* u = N_VGetArrayPointer(values);
    double* rate = N_VGetArrayPointer(rates);
    const auto rateOf = [upstream = upstream, downstream = downstream](double before, double own, double after) {
        return upstream * (before - own) + downstream * (after - own) + reaction * own * own * (1 - own);
    };
    rate[0] = rateOf(1, u[0], u[1]);
    for (int i = 1; i + 1 < cells; ++i) {
        rate[i] = rateOf(u[i - 1], u[i], u[i + 1]);
    }
    rate[cells - 1] = rateOf(u[cells - 2], u[cells - 1], u[cells - 2]);
    return 0;
}

int pipeJacobian(double /*time*/, N_Vector values, N_Vector /*rates*/, SUNMatrix matrix, void* data, N_Vector /*spare*/,
                 N_Vector /*spare*/, N_Vector /*spare*/) {
    const auto [cells, downstream, upstream] = *static_cast<const Pipe*>(data);
    const double* u = N_VGetArrayPointer(values);
    for (int i = 0; i < cells; ++i) {
        double* diagonal = SUNBandMatrix_Column(matrix, i);
        diagonal[0] = reaction * u[i] * (2 - 3 * u[i]) - upstream - downstream;
        diagonal[-1] = i > 0 ? downstream : 0;
        diagonal[1] = i + 2 < cells ? upstream : i + 2 == cells ? upstream + downstream : 0;
    }
    return 0;
}

}  // namespace

std::vector<double> frontByCvode(int cells, double seconds, double tolerance) {
    std::vector<double> front(cells);
    std::fill_n(front.begin(), cells / 5, 1);
    Pipe pipe{cells};
    SUNContext shared = nullptr;
    SUNContext_Create({}, &shared);
    N_Vector values = N_VMake_Serial(cells, front.data(), shared);
    SUNMatrix matrix = SUNBandMatrix(cells, 1, 1, shared);
    SUNLinearSolver linear = SUNLinSol_Band(values, matrix, shared);
    void* solver = CVodeCreate(CV_BDF, shared);
    CVodeInit(solver, pipeRates, 0, values);
    CVodeSetUserData(solver, &pipe);
    CVodeSStolerances(solver, tolerance, tolerance);
    CVodeSetLinearSolver(solver, linear, matrix);
    CVodeSetJacFn(solver, pipeJacobian);
    CVodeSetMaxNumSteps(solver, -1);
    double reached = 0;
    const int outcome = CVode(solver, seconds, values, &reached, CV_NORMAL);
    CVodeFree(&solver);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    N_VDestroy(values);
    SUNContext_Free(&shared);
    if (outcome != CV_SUCCESS) {
        throw std::runtime_error("CVODE failed on the front");
    }
    return front;
}

#else

std::vector<double> frontByCvode(int /*cells*/, double /*seconds*/, double /*tolerance*/) {
    return {};
}

#endif

}  // namespace tessera::bench
