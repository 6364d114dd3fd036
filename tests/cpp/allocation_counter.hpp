#pragma once

#include <cstdint>

/// Calls of operator new by this thread so far.
std::int64_t allocations();
