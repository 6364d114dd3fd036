#pragma once

#include <cstddef>
#include <cstdint>

/// Calls of operator new by this thread so far.
std::int64_t allocations();

/// Bytes that malloc has handed out, where the C library can tell; else zero.
std::size_t heap_bytes();
