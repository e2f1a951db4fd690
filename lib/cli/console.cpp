#include "cli/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <ctime>

namespace selsp::cli {
namespace {

std::atomic<std::time_t> interrupted_at = 0;

void on_signal(int signal) {
  // Tools such as `timeout` send one signal twice; only a later one is a person insisting.
  const std::time_t now = std::time(nullptr);
  std::time_t first = 0;
  if (interrupted_at.compare_exchange_strong(first, now) || now - first < 2) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

Console::Console(const Arguments& arguments)
    : arguments_(arguments), draws_(!arguments.quiet && isatty(STDERR_FILENO) != 0) {}

Console::~Console() { erase_bar(); }

void Console::review_flags() {
  TableOptions options = arguments_.plant_options.tables;
  options.warn = [this](const std::string& message) { warn(message); };
  review_options(options, readings);
}

ProgressCallback Console::progress() {
  review_flags();
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  return [this](const Progress& progress) {
    const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    if (draws_) draw(progress, seconds);
    return interrupted_at == 0 && !(arguments_.time_limit && seconds >= *arguments_.time_limit);
  };
}

void Console::draw(const Progress& progress, double seconds) {
  constexpr int width = 30;
  const std::unique_lock lock(drawing_, std::try_to_lock);
  if (!lock || seconds < drawn_at_ + 0.2) return;
  drawn_at_ = seconds;
  bar_shown_ = true;
  const double fraction = std::clamp(progress.fraction, 0.0, 1.0);
  fmt::print(stderr, "\r[{:<{}}] {:3.0f} %  {:.0f} s  {}\033[K",
             std::string(static_cast<int>(fraction * width), '#'), width, 100 * fraction, seconds,
             progress.task);
}

void Console::erase_bar() {
  if (bar_shown_) std::fputs("\r\033[K", stderr);
  bar_shown_ = false;
}

std::string Console::show(View view) {
  review_flags();
  erase_bar();
  if (!arguments_.json) fmt::print("{}", view.text);
  std::fflush(stdout);
  for (const std::string& warning : view.warnings) warn(warning);
  view.warnings = warnings_;
  if (arguments_.json) fmt::print("{}", view.json());
  return view.json();
}

void Console::warn(const std::string& message) {
  if (std::ranges::count(warnings_, message) > 0) return;
  warnings_.push_back(message);
  erase_bar();
  if (!arguments_.quiet) fmt::print(stderr, "selsp: {}\n", message);
}

}  // namespace selsp::cli
