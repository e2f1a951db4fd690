#pragma once

#include <chrono>
#include <mutex>

#include "cli/arguments.hpp"
#include "selsp/core/output.hpp"
#include "selsp/core/progress.hpp"
#include "selsp/report/view.hpp"

namespace selsp::cli {

/// Results go to standard output; warnings and, on a terminal, a progress bar to standard error.
class Console {
 public:
  explicit Console(const Arguments& arguments);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  /// Draws the bar, and says stop after the time limit or Ctrl-C. From this call on, the first
  /// Ctrl-C only asks to stop; a second one ends the program.
  ProgressCallback progress();

  /// Returns the JSON, which holds all warnings so far.
  std::string show(View view);
  void warn(const std::string& message);

  /// Once all tables are read: makes sure that no flag for them was ignored. Throws InputError.
  void review_flags();
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  InputFiles inputs;
  std::vector<TableReading> readings;

 private:
  using Clock = std::chrono::steady_clock;

  void draw(const Progress& progress, double seconds);
  void erase_bar();

  const Arguments& arguments_;
  std::vector<std::string> warnings_;
  bool draws_;
  Clock::time_point start_ = Clock::now();
  std::mutex drawing_;
  double drawn_at_ = 0;
  bool bar_shown_ = false;
};

}  // namespace selsp::cli
