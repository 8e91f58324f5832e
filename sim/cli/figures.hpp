#pragma once

#include <filesystem>
#include <stdexcept>

#include "sim/cli/host.hpp"

namespace gossipsim {

/// No Python with the plotting packages was found. The message says what to install.
class PythonMissing : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Has the Python package draw figures/ and report.html in a results folder.
void draw_figures(const std::filesystem::path& folder, const Host& host);
/// The same after a study, whose results stand even if there is no Python.
void offer_report(const std::filesystem::path& folder, bool quiet, const Host& host);

/// Starts a Python on the plotting package, and returns its exit status.
int draw_with_python(const std::filesystem::path& folder);

}  // namespace gossipsim
