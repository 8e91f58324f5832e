#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "sim/storage/output_file.hpp"

namespace gossipsim {

/// The content of files, by their names within a folder.
using FileSet = std::map<std::string, std::string>;

/// Where result files go: into a folder, or into memory.
class Destination {
 public:
  explicit Destination(std::filesystem::path folder) : folder_(std::move(folder)) {}
  explicit Destination(FileSet& files) : files_(&files) {}

  OutputFile open(const std::string& name) const {
    return files_ != nullptr ? OutputFile::in_memory((*files_)[name]) : OutputFile(folder_ / name);
  }

  void write(const std::string& name, std::string_view content) const {
    OutputFile file = open(name);
    file.write(content);
    file.close();
  }

 private:
  std::filesystem::path folder_;
  FileSet* files_ = nullptr;
};

}  // namespace gossipsim
