// A value that is made when it is first needed. GCC clears all of an empty std::optional, which for a panel's
// arrays takes as long as filling them.
#pragma once

#include <new>
#include <type_traits>

namespace quadrec::detail {

template <class T>
class Lazy {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  Lazy() {}  // NOLINT(modernize-use-equals-default): the union would make that one deleted
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;

  /// The arguments count only the first time.
  template <class... Arguments>
  T& get(Arguments&... arguments) {
    if (made_ == nullptr) made_ = new (&room_) T(arguments...);
    return *made_;
  }

 private:
  union {
    T room_;
  };
  T* made_ = nullptr;
};

}  // namespace quadrec::detail
