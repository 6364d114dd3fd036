#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <span>
#include <type_traits>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "quadrec/detail/support/compiler.hpp"

namespace quadrec::detail {

/// How many elements fit a stack buffer of so many bytes.
template <class T>
constexpr std::size_t fitting(std::size_t bytes) {
  return std::max<std::size_t>(bytes / sizeof(T), 1);
}

/// A large job spends more time on the faults of fresh, small pages than on its samples.
QUADREC_COLD inline void prefer_huge_pages([[maybe_unused]] void* memory,
                                           [[maybe_unused]] std::size_t bytes) {
#if defined(__linux__) && defined(MADV_HUGEPAGE)
  constexpr std::size_t large = std::size_t{32} << 20U;  // from here on, a block has a mapping of its own
  constexpr std::size_t page = 4096;
  const std::size_t into_page = reinterpret_cast<std::uintptr_t>(memory) % page;
  if (bytes >= large) (void)madvise(static_cast<char*>(memory) - into_page, bytes + into_page, MADV_HUGEPAGE);
#endif
}

/// A vector of plain data that starts on the stack. It reports a lack of memory instead of throwing,
/// and uses malloc, so that C and Fortran programs need no C++ runtime.
template <class T, std::size_t Inline>
class SmallVector {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  SmallVector() : data_(reinterpret_cast<T*>(buffer_)) {}
  SmallVector(const SmallVector&) = delete;
  SmallVector& operator=(const SmallVector&) = delete;
  ~SmallVector() {
    if (on_heap_) std::free(data_);
  }

  /// For an empty vector that is still on the stack: uses this memory instead, if it is larger.
  void borrow(std::span<std::byte> room) {
    if (room.size() / item_bytes <= capacity_) return;
    data_ = reinterpret_cast<T*>(room.data());
    capacity_ = room.size() / item_bytes;
  }

  [[nodiscard]] bool make_room(std::size_t count) {
    return size_ + count <= capacity_ || grow(size_ + count);
  }

  /// Adds `count` uninitialised elements. Null if there is no memory for them.
  [[nodiscard]] T* extend(std::size_t count) {
    if (!make_room(count)) return nullptr;
    size_ += count;
    return end() - count;
  }

  [[nodiscard]] bool push(const T& element) {
    T* slot = extend(1);
    if (slot != nullptr) *slot = element;
    return slot != nullptr;
  }

  void truncate(std::size_t size) { size_ = size; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  [[nodiscard]] const T* begin() const { return data_; }
  [[nodiscard]] const T* end() const { return data_ + size_; }
  T& operator[](std::size_t i) { return data_[i]; }
  const T& operator[](std::size_t i) const { return data_[i]; }
  T& back() { return data_[size_ - 1]; }

 private:
  static constexpr std::size_t item_bytes = sizeof(T[1]);

  QUADREC_COLD bool grow(std::size_t needed) {
    const std::size_t capacity = std::max(needed, 2 * capacity_);
    void* memory = std::realloc(on_heap_ ? data_ : nullptr, capacity * item_bytes);
    if (memory == nullptr) return false;
    if (!on_heap_) std::memcpy(memory, data_, size_ * item_bytes);
    on_heap_ = true;
    data_ = static_cast<T*>(memory);
    prefer_huge_pages(memory, capacity * item_bytes);
    capacity_ = capacity;
    return true;
  }

  T* data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = Inline;
  bool on_heap_ = false;
  alignas(T) std::byte buffer_[Inline > 0 ? Inline* item_bytes : 1];
};

}  // namespace quadrec::detail
