// Storage for plain data that never moves, and is freed all at once.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <new>
#include <utility>

#include "quadrec/detail/support/small_vector.hpp"

namespace quadrec::detail {

/// It starts on the stack, and then takes blocks from malloc, each as large as all before it.
template <class T, std::size_t Inline>
class Arena {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  Arena() : next_(reinterpret_cast<T*>(buffer_)) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() {
    while (blocks_ != nullptr) std::free(std::exchange(blocks_, blocks_->before));
  }

  /// Before anything is taken: starts in this memory instead, if it is larger.
  void borrow(std::span<std::byte> room) {
    if (room.size() / sizeof(T) <= left_) return;
    next_ = reinterpret_cast<T*>(room.data());
    left_ = capacity_ = room.size() / sizeof(T);
  }

  /// Room for `count` elements in a row. Null if there is no memory for them.
  [[nodiscard]] T* take(std::size_t count) {
    if (count > left_ && !grow(count)) return nullptr;
    left_ -= count;
    return std::exchange(next_, next_ + count);
  }

 private:
  struct alignas(std::max_align_t) Block {
    Block* before;
  };

  QUADREC_COLD bool grow(std::size_t count) {
    const std::size_t size = std::max(count, capacity_);
    void* memory = std::malloc(sizeof(Block) + size * sizeof(T));
    if (memory == nullptr) return false;
    prefer_huge_pages(memory, size * sizeof(T));
    blocks_ = new (memory) Block{blocks_};
    next_ = reinterpret_cast<T*>(blocks_ + 1);
    left_ = size;
    capacity_ += size;
    return true;
  }

  T* next_;
  std::size_t left_ = Inline;
  std::size_t capacity_ = Inline;
  Block* blocks_ = nullptr;
  alignas(T) std::byte buffer_[Inline * sizeof(T)];
};

}  // namespace quadrec::detail
