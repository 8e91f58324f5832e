#include "core/text/log.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <fstream>
#include <iterator>
#include <memory>
#include <string>
#include <utility>

#include <fmt/format.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/sinks/dist_sink.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kFileMark = "[gossipsim] ";
constexpr std::string_view kDetailPrefix = "detail: ";

spdlog::level::level_enum level_of(LogLevel level) {
  constexpr std::array kLevels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                               spdlog::level::err};
  return kLevels.at(static_cast<std::size_t>(level));
}

struct Log {
  // Listeners come and go while other threads log, which a logger's own list does not allow.
  std::shared_ptr<spdlog::sinks::dist_sink_mt> listeners =
      std::make_shared<spdlog::sinks::dist_sink_mt>();
  spdlog::logger logger{"gossipsim", listeners};
  spdlog::sink_ptr console;

  Log() {
    logger.set_level(spdlog::level::off);
    logger.flush_on(spdlog::level::debug);  // A log matters most when the program is killed.
  }

  void listen_down_to(spdlog::level::level_enum level) {
    logger.set_level(std::min(logger.level(), level));
  }
};

Log& the_log() {
  static Log log;
  return log;
}

}  // namespace

void log_line(LogLevel level, std::string_view message) {
  constexpr std::array kPrefixes{kDetailPrefix.data(), "note: ", "warning: ", ""};
  the_log().logger.log(level_of(level),
                       kPrefixes.at(static_cast<std::size_t>(level)) + printable(message));
}

void log_remarks(const Remarks& remarks) {
  for (const std::string& note : remarks.notes) log_line(LogLevel::kNote, note);
  for (const std::string& warning : remarks.warnings) log_line(LogLevel::kWarning, warning);
}

bool logs_details() { return the_log().logger.should_log(spdlog::level::debug); }

void log_to_console(LogLevel least) {
  Log& log = the_log();
  if (!log.console) {
    log.console =
        log.logger.sinks().emplace_back(std::make_shared<spdlog::sinks::stderr_sink_mt>());
    log.console->set_pattern("%v");
  }
  log.console->set_level(level_of(least));
  log.listen_down_to(level_of(least));
}

struct DetailListener::Sink final : spdlog::sinks::base_sink<spdlog::details::null_mutex> {
  std::function<void(std::string_view)> take;

  void sink_it_(const spdlog::details::log_msg& line) override {
    const std::string_view text(line.payload.data(), line.payload.size());
    if (line.level == spdlog::level::debug) take(text.substr(kDetailPrefix.size()));
  }
  void flush_() override {}
};

DetailListener::DetailListener(std::function<void(std::string_view)> take)
    : sink_(std::make_shared<Sink>()) {
  sink_->take = std::move(take);
  the_log().listeners->add_sink(sink_);
  the_log().listen_down_to(spdlog::level::debug);
}

DetailListener::~DetailListener() { the_log().listeners->remove_sink(sink_); }

bool is_log_file(const std::filesystem::path& path) {
  if (!std::filesystem::is_regular_file(path)) return false;
  std::string start(kFileMark.size(), ' ');
  std::ifstream(path).read(start.data(), std::ssize(start));
  return start == kFileMark;
}

void log_to_file(const std::filesystem::path& path) {
  if (is_regular_file(path) && !is_empty(path) && !is_log_file(path)) {
    throw InputError(
        fmt::format("{}: gossipsim did not write this and will not add to it; choose another --log",
                    path.string()));
  }
  try {
    const auto sink = std::make_shared<spdlog::sinks::basic_file_sink_mt>(path.string());
    sink->set_pattern(std::string(kFileMark) + "%Y-%m-%d %H:%M:%S.%e [%P] %v");
    the_log().logger.sinks().push_back(sink);
  } catch (const spdlog::spdlog_ex& error) {
    throw InputError(fmt::format("--log {}: {}", path.string(), error.what()));
  }
  the_log().listen_down_to(spdlog::level::debug);
  log_line(LogLevel::kDetail, "logging to " + path.string());  // Marks the file as a log at once.
}

}  // namespace gossipsim
