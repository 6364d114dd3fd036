#include "allocation_counter.hpp"

#include <cstdlib>
#include <new>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {
thread_local std::int64_t count = 0;
}

std::int64_t allocations() { return count; }

std::size_t heap_bytes() {
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
  return mallinfo2().uordblks;
#else
  return 0;
#endif
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++count;
  return std::malloc(size == 0 ? 1 : size);
}

void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
