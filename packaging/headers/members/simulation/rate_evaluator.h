// Release 0.1 asked for later rates with each evaluation.

/// As evaluate(), and writes into `later` the rates that the same rules give `ahead` seconds further along the trends.
void evaluateTwice(rules::Cells cells, std::vector<rules::Plane>& rates, const rules::Plane& ahead,
                   std::vector<rules::Plane>& later) {
    RateEvaluator twice(grid_);
    twice.ahead_ = &ahead;
    twice.extras_ = {&later};
    twice.evaluate(cells, rates);
}
