#include "cli/ranks.hpp"

#include <stdexcept>

#include "selsp/core/limits.hpp"

#ifdef SELSP_MPI
#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <future>
#include <mutex>
#include <thread>
#endif

namespace selsp::cli {

#ifdef SELSP_MPI

namespace {

/// What a rank tells the first: this, or else its stop reason, as its last word.
constexpr std::int64_t job_request = -1;
constexpr std::int64_t no_job = -1;

void send(std::int64_t word, int rank) { MPI_Send(&word, 1, MPI_INT64_T, rank, 0, MPI_COMM_WORLD); }

/// Sleeps between looks, since MPI's own wait would keep a core busy.
std::pair<std::int64_t, int> receive() {
  MPI_Status status;
  for (int arrived = 0;; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived != 0) break;
  }
  std::int64_t word = 0;
  MPI_Recv(&word, 1, MPI_INT64_T, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return {word, status.MPI_SOURCE};
}

StopReason serve(const JobSource& queue, int others) {
  StopReason worst = StopReason::finished;
  while (others > 0) {
    const auto [word, rank] = receive();
    if (word == job_request) {
      const std::optional<std::size_t> job = queue();
      send(job ? static_cast<std::int64_t>(*job) : no_job, rank);
    } else {
      worst = std::max(worst, static_cast<StopReason>(word));
      --others;
    }
  }
  return worst;
}

}  // namespace

std::size_t join_ranks() {
#ifdef OPEN_MPI
  // Under another MPI's launcher it would start a daemon for each process, or abort.
  if (!environment_number("OMPI_COMM_WORLD_SIZE") && !environment_number("PMIX_RANK")) return 1;
#endif
  int threading = 0;
  int size = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size > 1 && threading >= MPI_THREAD_SERIALIZED) return size;
  MPI_Finalize();
  return 1;
}

StopReason share_jobs(const std::function<std::vector<std::size_t>()>& list_jobs,
                      const std::function<StopReason(const JobSource&)>& work) {
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  StopReason reason = StopReason::finished;
  // After an exception a rank exits without finalising, upon which mpirun ends the others.
  if (rank == 0) {
    const JobSource queue = job_queue(list_jobs());
    std::packaged_task<StopReason()> server([=] { return serve(queue, size - 1); });
    std::future<StopReason> served = server.get_future();
    std::thread(std::move(server)).detach();
    reason = work(queue);
    reason = std::max(reason, served.get());
  } else {
    std::mutex asking;
    reason = work([&] {
      const std::lock_guard lock(asking);
      send(job_request, 0);
      const std::int64_t job = receive().first;
      return job == no_job ? std::nullopt : std::optional<std::size_t>(job);
    });
    send(static_cast<std::int64_t>(reason), 0);
  }
  MPI_Finalize();
  return reason;
}

#else

std::size_t join_ranks() { return 1; }

StopReason share_jobs(const std::function<std::vector<std::size_t>()>& /*list_jobs*/,
                      const std::function<StopReason(const JobSource&)>& /*work*/) {
  throw std::logic_error("this selsp was built without MPI");
}

#endif

}  // namespace selsp::cli
