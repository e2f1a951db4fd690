#include <tbb/global_control.h>

#include <tbb/task_arena.h>

#include <cstdio>
#include <exception>
#include <iostream>

#include "cli/console.hpp"
#include "selsp/core/error.hpp"
#include "selsp/core/limits.hpp"

namespace {

enum ExitStatus { done = 0, failed = 1, bad_input = 2, stopped_early = 3 };

ExitStatus run(const selsp::cli::Arguments& arguments) {
  const int threads = arguments.threads.value_or(selsp::default_threads());
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  selsp::cli::Console console(arguments);
  const selsp::StopReason reason =
      tbb::task_arena(threads).execute([&] { return arguments.command(arguments, console); });
  if (!std::cout.flush() || std::fflush(stdout) != 0)
    throw std::runtime_error("the result could not be written");
  return reason == selsp::StopReason::finished ? done : stopped_early;
}

ExitStatus complain(const std::exception& error, ExitStatus status) {
  std::cerr << "selsp: " << error.what() << '\n';
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const auto arguments = selsp::cli::parse_arguments(argc, argv);
    return arguments ? run(*arguments) : done;
  } catch (const selsp::InputError& error) {
    return complain(error, bad_input);
  } catch (const std::exception& error) {
    return complain(error, failed);
  }
}
