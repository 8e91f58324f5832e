#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

TEST_CASE("resample redraws the problem for each replication") {
  const auto first_errors = [](const char* resample) {
    return run(kBasic, {"algorithms=[async-admm, daspdsds]", "replications=3", resample})
        .cells("curves", "error", {{"time", "0"}});
  };
  const Texts fixed = first_errors("resample=false");
  const Texts redrawn = first_errors("resample=true");
  CHECK(fixed == Texts(6, redrawn.at(0)));
  CHECK(distinct(redrawn) == 3);
  CHECK(Texts(redrawn.begin(), redrawn.begin() + 3) == Texts(redrawn.begin() + 3, redrawn.end()));
}

TEST_CASE("statistics count censored runs") {
  const Results results = run(kBasic + "replications: 20\nstop: {error: 1e-8}\n" +
                              "record: {points: 10}\nsweep: {stop.time: [5, 31, 200]}");
  const Numbers censored = results.column("statistics", "censored");
  REQUIRE(censored.size() == 3);
  CHECK((censored[0] == 20 && censored[1] > 0 && censored[1] < 20 && censored[2] == 0));
  CHECK(results.cell("statistics", "time_to_error", {{"point", "0"}}) == "inf");
  for (const char* point : {"1", "2"}) {
    Numbers times = results.column("runs", "time", {{"point", point}, {"status", "reached"}});
    times.resize(20, std::numeric_limits<double>::infinity());
    std::ranges::sort(times);
    const auto found = [&](const std::string& end) {
      return results.value("statistics", "time_to_error" + end, {{"point", point}});
    };
    CHECK_THAT(found("_low"), WithinRel(times[5], 1e-6));
    CHECK_THAT(found(""), WithinRel((times[9] + times[10]) / 2, 1e-6));
    CHECK_THAT(found("_high"), WithinRel(times[14], 1e-6));
  }

  const Row moment{{"point", "0"}, {"time", "2.5"}};
  Numbers errors = results.column("curves", "error", moment);
  REQUIRE(errors.size() == 20);
  std::ranges::sort(errors);
  CHECK_THAT(results.value("quantiles", "error_q10", moment),
             WithinRel(0.1 * errors[1] + 0.9 * errors[2], 1e-6));
  CHECK_THAT(results.value("quantiles", "error_median", moment),
             WithinRel((errors[9] + errors[10]) / 2, 1e-6));
  CHECK_THAT(results.value("quantiles", "error_mean", moment),
             WithinRel(std::accumulate(errors.begin(), errors.end(), 0.0) / 20, 1e-6));
}

TEST_CASE("the fitted rate of a geometric sequence is its ratio's") {
  const Results results =
      run("problem: {curvature: 1, center: 2}\nstop: {time: 200}\n"
          "algorithms: [{type: forward-backward, tau: 0.1}]");
  CHECK_THAT(results.value("statistics", "rate"), WithinRel(-2 * std::log(0.9), 1e-6));
}

}  // namespace
}  // namespace gossipsim::testing
