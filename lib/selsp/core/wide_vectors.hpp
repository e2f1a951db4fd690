#pragma once

// For loops on the compiler's own vector types, whose results are the same bits at any width.

namespace selsp {

template <class Work>
[[gnu::flatten]] auto as_one_function(const Work& work) {
  return work();
}

#ifdef __x86_64__
template <class Work>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2")]] auto as_one_function_with_avx2(const Work& work) {
  return work();
}
#endif

/// Returns `work()`, compiled with all that it calls as one function, and with AVX2 if the
/// processor has it.
template <class Work>
auto with_wide_vectors(const Work& work) {
#if defined(__SANITIZE_ADDRESS__)
  return work();  // Such large functions are slow to instrument.
#elif defined(__x86_64__)
  const bool wide = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  return wide ? as_one_function_with_avx2(work) : as_one_function(work);
#else
  return as_one_function(work);
#endif
}

}  // namespace selsp
