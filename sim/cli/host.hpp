#pragma once

#include <cstddef>
#include <exception>
#include <filesystem>
#include <functional>

#include "sim/scenario/catalog.hpp"
#include "sim/stress/judge.hpp"
#include "sim/study/study.hpp"

namespace gossipsim {

/// What the command line takes from the program that it runs in.
struct Host {
  /// A program of its own: on threads, with a Python started for the figures.
  explicit Host(const Catalog& types);

  const Catalog& catalog;
  /// Holds scenarios/ and web/.
  std::filesystem::path resources;
  /// Is given --jobs, or 0 for all cores.
  std::function<Workers(std::size_t)> workers;
  /// Draws a results folder, and returns an exit status. It may throw PythonMissing.
  std::function<int(const std::filesystem::path&)> draw;
  /// Whether it has loaded the files that --plugin names.
  bool has_plugins = false;
  stress::OwnCode own_code;
  /// Whether it reports that error better itself.
  std::function<bool(const std::exception&)> reports = [](const std::exception&) { return false; };
};

}  // namespace gossipsim
