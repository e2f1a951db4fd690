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
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return as_one_function_with_avx2(work);
#endif
  return as_one_function(work);
}

}  // namespace selsp
